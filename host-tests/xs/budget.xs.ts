import assert from "node:assert/strict";
import { measureWorkingLife } from "./working-life.js";

/** For each activity: the most slots alive, and the most metered steps in one turn. About a tenth over what is measured. */
const BUDGETS = {
  "first start": [2850, 112_000],
  "scans of 200 programmes": [3100, 34_000],
  "boot with 200 programmes": [2800, 153_000],
  "keys while viewing": [2800, 29_000],
  "every menu": [3100, 22_000],
  alignment: [3250, 41_000],
  "backup and restore": [3700, 88_000],
  "compressed update": [3200, 184_000],
  watching: [2900, 30_000],
};
const WATCHING_STEPS_PER_MS = 530;

describe("the firmware alone under XS", () => {
  let life;
  before(async () => (life = await measureWorkingLife(2)));

  for (const [activity, [slots, steps]] of Object.entries(BUDGETS)) {
    it(`keeps within its slots and its work in ${activity}`, () => {
      const { peakSlots, mostSteps } = life.activities.get(activity);
      assert.ok(peakSlots <= slots && mostSteps <= steps, `${peakSlots} slots, ${mostSteps} steps`);
    });
  }

  it("neither grows nor works too hard while a programme is watched", () => {
    const { steps, elapsedMs } = life.activities.get("watching");
    assert.ok(life.growthBytes <= 0, `${life.growthBytes} bytes`);
    assert.ok(steps / elapsedMs <= WATCHING_STEPS_PER_MS, `${steps / elapsedMs} steps a millisecond`);
  });
});
