import assert from "node:assert/strict";
import manifest from "../../manifest.json" with { type: "json" };
import { LONG_TURN_MS } from "./footprint.js";
import { measureFullestSet, measureOtherChips, measureWorkingLife } from "./working-life.js";

/** The most slots alive in each activity: about a twentieth over what is measured. */
const SLOT_BUDGETS = {
  "first start": 3450,
  "scans of 200 programmes": 3150,
  "saves and compactions": 3300,
  "boot with a full log": 3100,
  "keys while viewing": 3050,
  "every menu": 3400,
  alignment: 3450,
  "console commands": 3450,
  "backup and restore": 3700,
  "compressed update": 2950,
  "switching on": 3100,
  watching: 2900,
  la76850: 3600,
  m52727sp: 3450,
  m52300bsp: 3450,
  tda8376: 3650,
  tda8366: 3700,
};
/** A restore sets it, at about the benchmark's target of 96 KB. */
const HEAP_BUDGET_BYTES = 97 * 1024;
/** With built-ins at their real cost. A restore's JSON sets it. */
const WHOLE_TURN_BUDGET_MS = 44;
/** Metered steps for each millisecond, and the load with the ports' waits: about a twentieth over what is measured. */
const WORK_BUDGETS = {
  watching: [141, 0.25],
  standby: [14, 0.015],
  "scans of 200 programmes": [350, 0.52],
  "keys while viewing": [480, 0.62],
  "every menu": [515, 0.66],
  alignment: [540, 0.78],
  "console commands": [265, 0.38],
  "compressed update": [210, 0.42],
};
const FULLEST_HEAP_BUDGET_BYTES = 132 * 1024;
const WEIGHING = { heavySteps: 11_000, batchTurns: 500 };

describe("the firmware alone under XS", () => {
  let activities;
  let fullest;
  before(async () => {
    const measures = [
      measureWorkingLife(3, WEIGHING),
      measureOtherChips(WEIGHING),
      measureFullestSet(WEIGHING),
    ];
    const [life, otherChips, fullestSet] = await Promise.all(measures);
    activities = new Map([...life, ...otherChips]);
    fullest = fullestSet;
  });

  for (const [activity, slots] of Object.entries(SLOT_BUDGETS)) {
    it(`keeps within its heap and its metered work: ${activity}`, () => {
      const { peakSlots, peakBytes, longestMs, longestMeteredMs } = activities.get(activity);
      assert.ok(
        peakSlots <= slots && peakBytes <= HEAP_BUDGET_BYTES,
        `${peakSlots} slots, ${peakBytes} bytes`,
      );
      assert.ok(longestMeteredMs <= LONG_TURN_MS, `a turn of ${longestMeteredMs} ms by the meter`);
      assert.ok(longestMs <= WHOLE_TURN_BUDGET_MS, `a turn of ${longestMs} ms`);
    });
  }

  for (const [activity, [stepsPerMs, load]] of Object.entries(WORK_BUDGETS)) {
    it(`keeps within its load: ${activity}`, () => {
      const { steps, busyMs, elapsedMs } = activities.get(activity) ?? fullest.get(activity);
      assert.ok(steps / elapsedMs <= stepsPerMs, `${steps / elapsedMs} steps a millisecond`);
      assert.ok(busyMs / elapsedMs <= load, `a load of ${busyMs / elapsedMs}`);
    });
  }

  it("does not grow while a programme is watched", () => {
    const { weighedBytes } = activities.get("watching");
    // A weighing can catch a task in the middle of its work.
    assert.ok(Math.min(...weighedBytes.slice(1)) <= weighedBytes[0], `${weighedBytes} bytes`);
  });

  it("seldom wakes while a programme is watched, and hardly at all in standby", () => {
    const eachSecond = ({ turns, elapsedMs }) => (1000 * turns) / elapsedMs;
    assert.ok(eachSecond(activities.get("watching")) <= 70, "watching");
    assert.ok(eachSecond(fullest.get("standby")) <= 5, "in standby");
  });

  it("keeps the fullest set within its heap", () => {
    for (const [activity, { peakBytes }] of fullest)
      assert.ok(peakBytes <= FULLEST_HEAP_BUDGET_BYTES, `${activity}: ${peakBytes} bytes`);
  });

  it("takes about the steps that the benchmarks count for it under Node", () => {
    for (const [activity, { steps, countedSteps }] of [...activities, ...fullest]) {
      const tolerance = activity.includes("update") ? 0.15 : 0.07;
      assert.ok(Math.abs(countedSteps / steps - 1) <= tolerance, `${activity}: ${countedSteps} for ${steps}`);
    }
  });

  it("is created with a fifth more slots and chunks than it needs", () => {
    const peak = (name) => Math.max(...[...activities.values()].map((totals) => totals[name]));
    const { heap, chunk } = manifest.creation;
    assert.ok(heap.initial >= 1.2 * peak("peakSlots"), `${peak("peakSlots")} slots`);
    assert.ok(chunk.initial >= 1.2 * peak("peakChunkBytes"), `${peak("peakChunkBytes")} bytes of chunks`);
  });
});
