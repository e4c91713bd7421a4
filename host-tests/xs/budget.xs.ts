import assert from "node:assert/strict";
import manifest from "../../manifest.json" with { type: "json" };
import { LONG_TURN_MS } from "./footprint.js";
import { measureOtherChips, measureWorkingLife } from "./working-life.js";

/** The most slots alive in each activity: about a twentieth over what is measured. */
const SLOT_BUDGETS = {
  "first start": 3050,
  "scans of 200 programmes": 3100,
  "saves and compactions": 3100,
  "boot with a full log": 2950,
  "keys while viewing": 2850,
  "every menu": 3050,
  alignment: 3250,
  "console commands": 3250,
  "backup and restore": 3500,
  "compressed update": 2950,
  "switching on": 3000,
  watching: 2750,
  la76850: 3300,
  m52727sp: 3250,
  m52300bsp: 3350,
};
const HEAP_BUDGET_BYTES = 96 * 1024;
const WATCHING_LOAD_BUDGET = 0.85;
/** Less often than the benchmark, which takes minutes over it. */
const WEIGHING = { heavySteps: 11_000, batchTurns: 500 };

describe("the firmware alone under XS", () => {
  let activities;
  before(async () => {
    activities = new Map([
      ...(await measureWorkingLife(3, WEIGHING)),
      ...(await measureOtherChips(WEIGHING)),
    ]);
  });

  for (const [activity, slots] of Object.entries(SLOT_BUDGETS)) {
    it(`keeps within its heap and its metered work: ${activity}`, () => {
      const { peakSlots, peakBytes, longestMs } = activities.get(activity);
      assert.ok(
        peakSlots <= slots && peakBytes <= HEAP_BUDGET_BYTES,
        `${peakSlots} slots, ${peakBytes} bytes`,
      );
      assert.ok(longestMs <= LONG_TURN_MS, `a turn of ${longestMs} ms`);
    });
  }

  it("neither grows nor works too hard while a programme is watched", () => {
    const { weighedBytes, busyMs, elapsedMs } = activities.get("watching");
    assert.ok(weighedBytes.at(-1) <= weighedBytes[0], `${weighedBytes} bytes`);
    assert.ok(busyMs / elapsedMs <= WATCHING_LOAD_BUDGET, `a load of ${busyMs / elapsedMs}`);
  });

  it("is created with a fifth more slots and chunks than it needs", () => {
    const peak = (name) => Math.max(...[...activities.values()].map((totals) => totals[name]));
    const { heap, chunk } = manifest.creation;
    assert.ok(heap.initial >= 1.2 * peak("peakSlots"), `${peak("peakSlots")} slots`);
    assert.ok(chunk.initial >= 1.2 * peak("peakChunkBytes"), `${peak("peakChunkBytes")} bytes of chunks`);
  });
});
