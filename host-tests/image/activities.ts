import assert from "node:assert/strict";
import Table from "cli-table3";
import { EmulatedSet } from "./emulated-set.js";

/** What must be left at the worst moment. */
const SPARE_RAM_BYTES = 32 * 1024;
const SPARE_STACK_BYTES = 2 * 1024;

const figures = [];

after(() => {
  const table = new Table({
    head: [
      "Set",
      "Activity",
      "Seconds",
      "Million instructions",
      "a second",
      "Least RAM, KiB",
      "Least stack, KiB",
      "Instructions a step",
    ],
    style: { head: [], border: [], compact: true },
    colAligns: ["left", "left", ...new Array(6).fill("right")],
  });
  for (const { chip, name, ms, instructions, ramBytes, stackBytes, steps } of figures) {
    const amounts = [
      ms / 1000,
      instructions / 1e6,
      instructions / ms / 1000,
      ramBytes / 1024,
      stackBytes / 1024,
    ];
    const eachStep = steps ? (instructions / steps).toFixed(0) : "";
    table.push([chip, name, ...amounts.map((amount) => amount.toFixed(1)), eachStep]);
  }
  console.log(`${table}\n`);
});

/**
 * One emulated set for the activities of a `describe`, each of which leaves the next what it needs. Each is a test,
 * which also fails on a reset that it has not expected, on harm to the set, and on a burnt eFuse. One that
 * restarts the controller may return the low marks from before that, and any may return the `steps` that the
 * benchmarks charge for the same work.
 */
export function useEmulatedSet(chip, options = () => ({})) {
  let emulated;
  let hasFailed = false;
  before(() => (emulated = new EmulatedSet(chip, options())));
  after(() => emulated?.close());
  // The run is long, and the reporter gives the causes only at its end.
  afterEach(function () {
    if (this.currentTest.err) console.log(this.currentTest.err);
  });

  return function activity(name, act) {
    it(name, async function () {
      if (hasFailed) this.skip();
      hasFailed = true;
      const start = await emulated.counters();
      const told = await act(emulated);
      emulated.assertSound();
      const end = await emulated.counters();
      const marks = told?.ramBytes === undefined ? { ...(await emulated.lowMarks()), ...told } : told;
      figures.push({
        chip,
        name,
        ms: end.ms - start.ms,
        instructions: end.instructions - start.instructions,
        ...marks,
      });
      assert.ok(
        marks.ramBytes >= SPARE_RAM_BYTES && marks.stackBytes >= SPARE_STACK_BYTES,
        JSON.stringify(marks),
      );
      hasFailed = false;
    });
  };
}
