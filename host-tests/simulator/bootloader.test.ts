import assert from "node:assert/strict";
import { NODE_CODECS } from "../../junglectl/simulation/node-codecs.js";
import { makeImage } from "../update/images.js";
import { Workbench } from "./workbench.js";

function withImageInIdleSlot(rollsBack = true) {
  const bench = new Workbench("m52779sp", { codecs: NODE_CODECS, bootloader: { rollsBack } });
  bench.hardware.slots.idle.write(0, makeImage());
  const restart = (): string => {
    bench.set.restartController("crash");
    const { slots } = bench.hardware;
    return `slot ${bench.set.bootloader.runningSlot} ${slots.stateOf("running")}, other ${slots.stateOf("idle")}`;
  };
  return { bench, restart };
}

describe("simulated bootloader", () => {
  it("gives a new image one start", () => {
    const { bench, restart } = withImageInIdleSlot();
    assert.equal(restart(), "slot 0 valid, other undefined");
    bench.hardware.slots.activateIdle();
    assert.deepEqual([restart(), restart()], ["slot 1 pending, other valid", "slot 0 valid, other aborted"]);
  });

  it("keeps a confirmed image until it is rejected", () => {
    const { bench, restart } = withImageInIdleSlot();
    bench.hardware.slots.activateIdle();
    restart();
    bench.hardware.slots.confirmRunning();
    assert.equal(restart(), "slot 1 valid, other valid");
    bench.hardware.slots.rejectRunning();
    assert.equal(restart(), "slot 0 valid, other invalid");
    assert.equal(bench.hardware.slots.rejectRunning(), false);
  });

  it("without roll back starts a new image again and again", () => {
    const { bench, restart } = withImageInIdleSlot(false);
    bench.hardware.slots.activateIdle();
    assert.deepEqual([restart(), restart()], ["slot 1 new, other valid", "slot 1 new, other valid"]);
  });

  it("refuses a read outside a slot, written to or not", () => {
    const { idle, running } = withImageInIdleSlot().bench.hardware.slots;
    for (const slot of [idle, running]) {
      for (const offset of [-1, slot.sizeBytes - 1])
        assert.throws(() => slot.read(offset, new Uint8Array(2)), RangeError);
    }
  });

  it("passes over a damaged image, and is bricked by two", () => {
    const { bench, restart } = withImageInIdleSlot();
    bench.hardware.slots.activateIdle();
    bench.hardware.slots.idle.eraseSector(1);
    assert.equal(restart(), "slot 0 valid, other pending");
    bench.set.bootloader.running.eraseSector(0);
    bench.set.restartController("power");
    assert.match(String(bench.set.crashes[0]), /neither slot/);
  });
});
