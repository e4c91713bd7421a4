import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { NODE_CODECS } from "../../junglectl/simulation/node-codecs.js";
import { assertUnharmed } from "../support/rig.js";
import { ACTIVITIES, hundredStations, OTHER_CHIPS, workOtherChip } from "./activities.js";
import { makeChargedRig } from "./charged.js";
import { Footprint } from "./footprint.js";
import { Recorder } from "./recorder.js";

const MINUTE_MS = 60_000;
const ONLY_AT_THE_END = { heavySteps: Infinity, batchTurns: Infinity };

/** Records each activity on a reference set, and replays it while the next is being recorded. */
export async function measure(chip, activities) {
  const footprint = new Footprint();
  const recorder = new Recorder(() => rig.set.nowMs);
  const rig = makeChargedRig(chip, {
    stations: hundredStations(48_250),
    codecs: NODE_CODECS,
    watcher: recorder,
  });
  let replaying;
  try {
    for (const { name, act, weighing } of activities) {
      const startMs = rig.set.nowMs;
      act(rig);
      const recording = { ...recorder.take(), elapsedMs: rig.set.nowMs - startMs };
      await replaying;
      replaying = footprint.replay(name, recording, weighing);
      // Lets the recording leave for the engine's process.
      await setTimeout(20);
    }
    await replaying;
    assertUnharmed(rig);
    return footprint.activities;
  } finally {
    footprint.close();
  }
}

function watchOneMinute(rig) {
  rig.set.advance(MINUTE_MS);
  assert.ok(rig.set.chip.lineDrive && !rig.set.chip.blanked);
}

/**
 * Takes the M52779SP reference set, with its display and inset, through all that it does; then it is watched, and
 * weighed once a minute. `weighing` says how often the heap is weighed until then.
 */
export function measureWorkingLife(watchedMinutes, weighing) {
  const switchOn = (rig) => ["power on", "programme 150"].forEach((line) => rig.ask(line));
  return measure("m52779sp", [
    ...Object.entries({ ...ACTIVITIES, "switching on": switchOn }).map(([name, act]) => ({
      name,
      act,
      weighing,
    })),
    ...Array(watchedMinutes).fill({ name: "watching", act: watchOneMinute, weighing: ONLY_AT_THE_END }),
  ]);
}

export async function measureOtherChips(weighing) {
  const results = OTHER_CHIPS.map((chip) => measure(chip, [{ name: chip, act: workOtherChip, weighing }]));
  return new Map((await Promise.all(results)).flatMap((activities) => [...activities]));
}
