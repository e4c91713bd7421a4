import assert from "node:assert/strict";
import { referenceBoard } from "../../junglectl/simulation/reference-boards.js";
import { CHIPS } from "../support/rig.js";
import { startEngine } from "./engine.js";
import { mainJob } from "./main-job.js";

describe("the firmware and the simulator under XS", () => {
  let engine;
  before(async () => (engine = await startEngine("main-job.ts")));
  after(() => engine?.close());

  for (const chip of CHIPS) {
    it(`boot, scan, align and power-cycle the ${chip} with the same bus bytes as under Node`, async () => {
      const board = referenceBoard(chip);
      const { bus, ...results } = JSON.parse(await engine.command(Buffer.from(JSON.stringify(board))));
      const { bus: nodeBus, ...nodeResults } = JSON.parse(JSON.stringify(mainJob(board)));
      nodeBus.forEach((transaction, index) => assert.equal(bus[index], transaction, `transaction ${index}`));
      assert.equal(bus.length, nodeBus.length);
      assert.deepEqual(results, nodeResults);
      assert.deepEqual([results.scan.found, results.after, results.faults], [6, results.before, []]);
    });
  }
});
