import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { assertNear, times, Workbench } from "./workbench.js";

/** 100 ms of line time. */
const MESSAGE = Uint8Array.from(times(1152, (index) => index % 251));

function connected(
  onWritable: () => void = () => {},
): Workbench & { atController: number[]; atHost: number[] } {
  const bench = Object.assign(new Workbench(), { atController: [] as number[], atHost: [] as number[] });
  bench.hardware.serial.listen({ onReceive: (bytes) => bench.atController.push(...bytes), onWritable });
  bench.set.serial.onData = (bytes) => bench.atHost.push(...bytes);
  return bench;
}

describe("simulated serial line", () => {
  it("receives at 115200 baud", () => {
    const { set, atController } = connected();
    set.serial.send(MESSAGE.subarray(0, 5));
    set.serial.send(MESSAGE.subarray(5));
    set.runUntil(() => atController.length === MESSAGE.length, 1000);
    assertNear(set.nowMs, 100);
    assert.deepEqual(atController, [...MESSAGE]);
  });

  it("sends at 115200 baud through a 128-byte FIFO", () => {
    let sent = 0;
    const pump = (): void => void (sent += hardware.serial.write(MESSAGE.subarray(sent)));
    const { set, hardware, atHost } = connected(pump);
    pump();
    pump();
    assert.equal(sent, 128);
    set.runUntil(() => atHost.length === MESSAGE.length, 1000);
    assertNear(set.nowMs, 100);
    assert.deepEqual(atHost, [...MESSAGE]);
  });

  it("loses what overflows while the firmware blocks", () => {
    const { set, hardware, atController } = connected();
    set.serial.send(MESSAGE);
    hardware.flash.eraseSector(0);
    set.advance(100);
    assert.deepEqual(atController, [...MESSAGE.subarray(0, 128), ...MESSAGE.subarray(518)]);
    assert.equal(set.serial.overflowedBytes, 390);
  });

  it("finishes sending before an orderly restart, but not before a crash", () => {
    for (const [reason, arrives] of [
      ["software", 100],
      ["crash", 23],
    ] as const) {
      const { set, hardware, atHost } = connected();
      hardware.serial.write(MESSAGE.subarray(0, 100));
      set.advance(2);
      set.restartController(reason);
      set.advance(100);
      assert.deepEqual(atHost, [...MESSAGE.subarray(0, arrives)]);
    }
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
