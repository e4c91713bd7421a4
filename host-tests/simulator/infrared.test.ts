import assert from "node:assert/strict";
import { Workbench } from "./workbench.js";

describe("simulated infrared", () => {
  it("splits a train at long silences, queues the next, and drops an overlong frame", () => {
    const { set, hardware } = new Workbench();
    const frames: string[] = [];
    hardware.openIrReceiver(13, (timingsUs) => frames.push(`${Math.round(set.nowMs)} ms: ${timingsUs}`));
    set.ir.send(13, [1000, 6000, 1000, 10_000, 2000]);
    set.ir.send(13, [3000]);
    set.ir.send(13, new Array(129).fill(500));
    set.ir.send(14, [3000]);
    set.advance(500);
    assert.deepEqual(frames, ["14 ms: 1000,6000,1000", "26 ms: 2000", "40 ms: 3000"]);
  });
});
