import assert from "node:assert/strict";
import { begin, get } from "../support/rig.js";

/** Plays a whole press, and waits as long as a finger would. */
export function play({ set }, timingsUs) {
  set.ir.send(set.chassis.pins.ir, timingsUs);
  set.advance(set.ir.idleAtMs - set.nowMs + 500);
}

export function volumeSteps(rig, timingsUs) {
  const before = get(rig, "volume");
  play(rig, timingsUs);
  return get(rig, "volume") - before;
}

/** `presses` has a maker of presses for each key. Each key is pressed for as long as the screen asks for it. */
export function teach(rig, presses, name = "tv") {
  const keys = Object.keys(presses);
  const lesson = begin(rig, `remote learn ${name} ${keys.join(" ")}`, 500);
  for (const key of keys) {
    const prompt = `Press: ${key.replace("-", " ").toUpperCase()}`;
    for (let tries = 0; rig.set.osd.text().some((row) => row.includes(prompt)); tries++) {
      assert.ok(tries < 4, `${key} is not taken`);
      play(rig, presses[key]());
    }
  }
  assert.deepEqual(lesson.finish().keys, keys);
}
