import type { KeyPins } from "../board/board.js";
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

function keyDown({ profile, buttons, ladder }: KeyPins): Key | undefined {
  for (let index = 0; index < buttons.length; index++) {
    if (buttons[index].isActive()) return profile.buttons[index].key;
  }
  if (!ladder) return undefined;
  const { steps, toleranceMv } = profile.ladder!;
  const mv = ladder.readMv();
  for (let index = 0; index < steps.length; index++) {
    if (Math.abs(mv - steps[index].mv) <= toleranceMv) return steps[index].key;
  }
  return undefined;
}

/** Reports the front keys, debounced and with repeat. A key that is down from the start must first be let go. */
export function* watchFrontKeys(pins: KeyPins, clock: Clock, onKey: KeyListener): Work {
  const repeater = new Repeater();
  let read = keyDown(pins);
  let steady = read;
  let pressed: Key | undefined;
  let run = STEADY_READS;
  for (;;) {
    yield run < STEADY_READS || pressed ? BUSY_POLL_MS : IDLE_POLL_MS;
    const key = keyDown(pins);
    run = key === read ? Math.min(run + 1, STEADY_READS) : 1;
    read = key;
    if (run < STEADY_READS) continue;
    if (key !== steady) {
      steady = pressed = key;
      repeater.press(clock.nowMs());
      if (key) onKey(key, 0);
    } else if (pressed) {
      const heldMs = repeater.due(clock.nowMs());
      if (heldMs > JAMMED_MS) pressed = undefined;
      else if (heldMs > 0) onKey(pressed, heldMs);
    }
  }
}

freezeGenerators(watchFrontKeys);
