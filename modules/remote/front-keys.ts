import type { KeyPins } from "../board/board.js";
import type { KeysProfile } from "../board/profile.js";
import type { Key } from "../hardware/keys.js";
import type { Clock } from "../hardware/ports.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Work } from "../support/tasks.js";
import { type KeyListener, Repeater } from "./keys.js";

export const IDLE_POLL_MS = 25;
const BUSY_POLL_MS = 10;
/** Outlasts a contact's bounce, and a ladder's passage through the levels of other keys. */
const STEADY_READS = 3;
/** A key that is down this long is jammed, and stops repeating. */
const JAMMED_MS = 20_000;

export function frontKeysOf(profile: KeysProfile | undefined): Key[] {
  return [...(profile?.buttons ?? []), ...(profile?.ladder?.steps ?? [])].map(({ key }) => key);
}

/** A `jammed` button hides no other, though it counts when it is the only one down. */
export function keyDown({ profile, buttons, ladder }: KeyPins, jammed?: Key): Key | undefined {
  let isJammedDown = false;
  for (let index = 0; index < buttons.length; index++) {
    if (!buttons[index].isActive()) continue;
    if (profile.buttons[index].key !== jammed) return profile.buttons[index].key;
    isJammedDown = true;
  }
  if (!ladder) return isJammedDown ? jammed : undefined;
  const { steps, toleranceMv } = profile.ladder!;
  const mv = ladder.readMv();
  for (let index = 0; index < steps.length; index++) {
    if (Math.abs(mv - steps[index].mv) <= toleranceMv) return steps[index].key;
  }
  return isJammedDown ? jammed : undefined;
}

/** Reports the front keys, debounced and with repeat. A key that is down from the start is jammed until it is let go. */
export function* watchFrontKeys(
  pins: KeyPins,
  clock: Clock,
  onKey: KeyListener,
  onJam?: (key: Key) => void,
): Work {
  const repeater = new Repeater();
  let read = keyDown(pins);
  let steady = read;
  let pressed: Key | undefined;
  let jammed: Key | undefined;
  let run = read ? 1 : STEADY_READS;
  for (;;) {
    yield run < STEADY_READS || pressed ? BUSY_POLL_MS : IDLE_POLL_MS;
    const key = keyDown(pins, jammed);
    run = key === read ? Math.min(run + 1, STEADY_READS) : 1;
    read = key;
    if (run < STEADY_READS) continue;
    if (key !== steady) {
      steady = key;
      if (!key) jammed = undefined;
      pressed = key === jammed ? undefined : key;
      repeater.press(clock.nowMs());
      if (pressed) onKey(pressed, 0);
    } else if (pressed) {
      const heldMs = repeater.due(clock.nowMs());
      if (heldMs > JAMMED_MS) pressed = undefined;
      else if (heldMs > 0) onKey(pressed, heldMs);
    } else if (key && key !== jammed) {
      jammed = key;
      onJam?.(key);
    }
  }
}

freezeGenerators(watchFrontKeys);
