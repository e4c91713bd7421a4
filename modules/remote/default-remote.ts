import type { Key } from "../hardware/keys.js";
import { deepFreeze } from "../support/freeze.js";

/**
 * LG's code set, which every universal remote can send. Power, volume, programme, mute and 1 agree with frames
 * from real remotes; the other keys are unconfirmed.
 */
// prettier-ignore
const COMMANDS: Readonly<Record<Key, number>> = deepFreeze({
  power: 8, "volume-up": 2, "volume-down": 3, "programme-up": 0, "programme-down": 1, mute: 9, input: 11,
  menu: 67, up: 64, down: 65, left: 7, right: 6, ok: 68, back: 40,
  0: 16, 1: 17, 2: 18, 3: 19, 4: 20, 5: 21, 6: 22, 7: 23, 8: 24, 9: 25,
  info: 170, previous: 26, sleep: 14, picture: 77, pip: 96, "pip-source": 97, "pip-swap": 99, preset: 121,
});

export const DEFAULT_REMOTE: Readonly<Record<string, string>> = deepFreeze(
  Object.fromEntries(Object.entries(COMMANDS).map(([key, command]) => [key, `NEC 4 ${command}`])),
);
