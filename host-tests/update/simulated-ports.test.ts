import assert from "node:assert/strict";
import { NODE_CODECS } from "../../junglectl/simulation/node-codecs.js";
import { assertNear, Workbench } from "../simulator/workbench.js";
import { makeImage } from "./images.js";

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

describe("simulated receive buffer", () => {
  it("holds what the firmware has asked for, and no more", () => {
    const { set, hardware } = new Workbench();
    hardware.serial.listen({ onReceive: () => {}, onWritable: () => {} }, 1000);
    hardware.serial.setBaud((set.serial.hostBaud = 921_600));
    set.serial.send(new Uint8Array(2000));
    hardware.flash.eraseSector(0);
    set.advance(1);
    assert.equal(set.serial.overflowedBytes, 2000 - 1000 - 128);
  });
});

describe("simulated SPI", () => {
  it("exchanges bytes with what is on those pins, in bus time", () => {
    const { set, hardware } = new Workbench();
    const pins = { clock: 18, dataOut: 23, dataIn: 19, select: 5 };
    set.spi.attach(pins, { exchange: (bytes) => bytes.reverse() });
    const exchanged = (select: number): number[] => {
      const spi = hardware.openSpi({ ...pins, select, hz: 1e6 });
      const bytes = Uint8Array.of(1, 2);
      spi.transfer(bytes);
      spi.close();
      return [...bytes];
    };
    assert.deepEqual([...exchanged(5), ...exchanged(4)], [2, 1, 0, 0]);
    assertNear(set.nowMs, 2 * (0.05 + 0.016));
  });
});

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
    assert.deepEqual(frames, ["14 ms: 1000,6000,1000", "26 ms: 2000", "35 ms: 3000"]);
  });
});
