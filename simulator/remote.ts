/** The remote control that a fresh set obeys: NEC frames at address 4. */

const ADDRESS = 0x04;
// prettier-ignore
const COMMANDS = {
  "programme-up": 0x00, "programme-down": 0x01, "volume-up": 0x02, "volume-down": 0x03, right: 0x06, left: 0x07,
  power: 0x08, mute: 0x09, input: 0x0b, sleep: 0x0e,
  "0": 0x10, "1": 0x11, "2": 0x12, "3": 0x13, "4": 0x14, "5": 0x15, "6": 0x16, "7": 0x17, "8": 0x18, "9": 0x19,
  previous: 0x1a, back: 0x28, up: 0x40, down: 0x41, menu: 0x43, ok: 0x44, picture: 0x4d,
  pip: 0x60, "pip-source": 0x61, "pip-swap": 0x63, preset: 0x79, info: 0xaa,
};

export type RemoteKey = keyof typeof COMMANDS;
export const REMOTE_KEYS = Object.keys(COMMANDS) as readonly RemoteKey[];

export const NEC_PERIOD_MS = 108;
/** What the remote sends every `NEC_PERIOD_MS` while a key stays down. */
export const NEC_REPEAT_US: readonly number[] = [9000, 2250, 560];
/** No finger presses again sooner. */
const RELEASE_US = 130_000;

export function necFrameUs(address: number, command: number): number[] {
  const timingsUs = [9000, 4500];
  for (const byte of [address, ~address, command, ~command]) {
    for (let bit = 0; bit < 8; bit++) timingsUs.push(560, (byte >> bit) & 1 ? 1690 : 560);
  }
  return [...timingsUs, 560];
}

export function remoteFrameUs(key: RemoteKey): number[] {
  if (!Object.hasOwn(COMMANDS, key)) throw new RangeError(`the remote has no key "${key}"`);
  return necFrameUs(ADDRESS, COMMANDS[key]);
}

/** A whole press for `SimulatedInfrared.send`: the frame, the repeats while it is held, and the pause after it. */
export function remotePressUs(key: RemoteKey, holdMs = 0): number[] {
  const timingsUs = remoteFrameUs(key);
  let lastFrameUs: readonly number[] = [...timingsUs];
  for (let atMs = NEC_PERIOD_MS; atMs <= holdMs; atMs += NEC_PERIOD_MS) {
    timingsUs.push(1000 * NEC_PERIOD_MS - lastFrameUs.reduce((sum, us) => sum + us), ...NEC_REPEAT_US);
    lastFrameUs = NEC_REPEAT_US;
  }
  return [...timingsUs, RELEASE_US];
}
