import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { NODE_CODECS } from "../../junglectl/simulation/node-codecs.js";
import { BUILT_IN_STATIONS } from "../../simulator/aerial.js";
import { Sofa } from "../menu/sofa.js";
import { assertUnharmed } from "../support/rig.js";
import { ACTIVITIES, hundredStations, OTHER_CHIPS, restore, workOtherChip } from "./activities.js";
import { makeChargedRig } from "./charged.js";
import { Footprint } from "./footprint.js";
import { fullestFlash, patternFrameUs } from "./fullest-set.js";
import { Recorder } from "./recorder.js";

const MINUTE_MS = 60_000;
/** For the banner to go, and the saves to end. */
const SETTLE_MS = 6000;
const ONLY_AT_THE_END = { heavySteps: Infinity, batchTurns: Infinity };

/** Records each activity on a reference set, and replays it while the next is being recorded. */
export async function measure(chip, activities, options = {}) {
  const footprint = new Footprint();
  const recorder = new Recorder(() => rig.set.nowMs);
  const rig = makeChargedRig(chip, {
    stations: hundredStations(48_250),
    codecs: NODE_CODECS,
    watcher: recorder,
    ...options,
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
  function switchOn(rig) {
    for (const line of ["power on", "programme 150"]) rig.ask(line);
    rig.set.advance(SETTLE_MS);
  }
  return measure("m52779sp", [
    ...Object.entries({ ...ACTIVITIES, "switching on": switchOn }).map(([name, act]) => ({
      name,
      act,
      weighing,
    })),
    ...Array(watchedMinutes).fill({ name: "watching", act: watchOneMinute, weighing: ONLY_AT_THE_END }),
  ]);
}

function sufferFaults(rig) {
  const { set } = rig;
  for (const happen of [() => set.chip.corrupt(), () => set.bus.failNext(4), () => set.bus.stickSda(9)]) {
    happen();
    set.advance(500);
  }
  set.setFault("xray", true);
  set.advance(1000);
  set.setFault("xray", false);
  assert.equal(rig.ask("status").power, "protect");
}

const FULLEST_ACTIVITIES = {
  "fullest: start": (rig) => (rig.set.plugIn(), rig.ask("status")),
  "fullest: switching on"(rig) {
    rig.ask("power on");
    assert.ok(rig.set.runUntil(() => rig.set.osd.visible, MINUTE_MS));
  },
  "fullest: keys"(rig) {
    const sofa = new Sofa(rig);
    for (const key of ["picture", "programme-up", "menu", "down", "ok", "back", "back"])
      sofa.send(patternFrameUs(key));
    assert.equal(rig.ask("status").programme, 2);
  },
  "fullest: faults": sufferFaults,
  "fullest: backup and restore": (rig) => restore(rig, { name: "Restored" }),
  "fullest: update": ACTIVITIES["compressed update"],
  standby: (rig) => rig.set.advance(MINUTE_MS),
};

export function measureFullestSet(weighing) {
  const activities = Object.entries(FULLEST_ACTIVITIES).map(([name, act]) => ({ name, act, weighing }));
  return measure("m52779sp", activities, { flash: fullestFlash(), stations: BUILT_IN_STATIONS });
}

export async function measureOtherChips(weighing) {
  const results = OTHER_CHIPS.map((chip) => measure(chip, [{ name: chip, act: workOtherChip, weighing }]));
  return new Map((await Promise.all(results)).flatMap((activities) => [...activities]));
}
