import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { describe, it } from "mocha";
import type { Transaction } from "../../simulator/i2c-bus.js";
import { VcdWriter } from "../../simulator/vcd.js";
import { useCommandLine } from "../support/cli.js";
import { needProgram } from "../support/needs.js";
import { assertNear, CHIP, I2C, times, TUNER, Workbench } from "./workbench.js";

const CONTRAST_64 = Uint8Array.of(0x05, 0x40);

describe("simulated I²C bus", () => {
  it("takes nine bit times a byte and 0.2 ms a transaction", () => {
    const bench = new Workbench().supply(true);
    bench.write(0x05, 0x40);
    assertNear(bench.set.nowMs, 50.47);
    bench.status();
    assertNear(bench.set.nowMs, 50.85);
    assert.equal(bench.i2c.write(0x11, CONTRAST_64), false);
    assertNear(bench.set.nowMs, 51.14);
  });

  it("answers only from 50 ms after the supply comes on", () => {
    for (const address of [CHIP, TUNER]) {
      const bench = new Workbench();
      const answers = (): boolean => bench.i2c.read(address, new Uint8Array(1));
      bench.drive(26, true);
      bench.assertBecomesTrueAt(50, answers);
      bench.supply(false);
      assert.equal(answers(), false);
    }
  });

  it("does not answer above 100 kHz or on other pins", () => {
    for (const change of [{ hz: 100_001 }, { sda: 22, scl: 21 }]) {
      const bench = new Workbench().supply(true);
      bench.i2c.close();
      assert.equal(bench.hardware.openI2c({ ...I2C, ...change }).write(CHIP, CONTRAST_64), false);
    }
  });

  it("tells listeners of each transaction, with a copy of its bytes", () => {
    const { set, i2c } = new Workbench().supply(true);
    const seen: Transaction[] = [];
    const stopListening = set.bus.listen((transaction) => seen.push(transaction));
    const reused = CONTRAST_64.slice();
    i2c.write(CHIP, reused);
    stopListening();
    i2c.write(CHIP, reused.fill(0));
    assert.deepEqual(seen, [
      { startMs: 50, address: CHIP, read: false, bytes: CONTRAST_64, acknowledged: true },
    ]);
  });

  it("drops writes and floats reads on request", () => {
    const bench = new Workbench().start();
    bench.set.bus.failNext(2);
    const outcomes = times(3, () => [bench.i2c.write(CHIP, CONTRAST_64), bench.set.chip.registers[5]]);
    assert.deepEqual(outcomes, [
      [false, 0x20],
      [false, 0x20],
      [true, 0x40],
    ]);
    bench.set.bus.floatReads(1);
    assert.deepEqual(
      times(2, () => bench.status() === 0xff),
      [true, false],
    );
  });

  it("times out while SDA is stuck, until enough clocks or a release free it", () => {
    const { set, i2c } = new Workbench().supply(true);
    set.bus.stickSda(12);
    assert.equal(i2c.write(CHIP, CONTRAST_64), false);
    assertNear(set.nowMs, 50 + I2C.timeoutMs);
    assert.deepEqual([i2c.recover(), i2c.recover()], [false, true]);
    set.bus.stickSda(Infinity);
    assert.equal(i2c.recover(), false);
    set.bus.release();
    assert.equal(i2c.write(CHIP, CONTRAST_64), true);
  });
});

describe("VCD trace", () => {
  const scratch = useCommandLine();

  function trace(): string {
    let text = "";
    const writer = new VcdWriter((part) => (text += part));
    writer.add({ startMs: 0, address: CHIP, read: false, bytes: CONTRAST_64, acknowledged: false });
    writer.add({ startMs: 0.29, address: CHIP, read: false, bytes: CONTRAST_64, acknowledged: true });
    writer.add({
      startMs: 5,
      address: TUNER,
      read: true,
      bytes: Uint8Array.of(0xc2, 0x01),
      acknowledged: true,
    });
    writer.finish();
    return text;
  }

  it("starts each transaction at its time, and never steps back", () => {
    const stamps = [...trace().matchAll(/^#(\d+)$/gm)].map((match) => Number(match[1]));
    assert.ok(stamps.every((stamp, index) => index === 0 || stamp > stamps[index - 1]));
    assert.match(trace(), /#5000\n0d\n/);
  });

  it("is decoded whole by sigrok", function () {
    needProgram(this, "sigrok-cli");
    scratch.write("bus.vcd", trace());
    const file = scratch.path("bus.vcd");
    const rows = "i2c=start:stop:ack:nack:address-read:address-write:data-read:data-write";
    const { stdout } = spawnSync("sigrok-cli", ["-i", file, "-P", "i2c:scl=scl:sda=sda", "-A", rows], {
      encoding: "utf8",
    });
    const decoded = stdout
      .trim()
      .replaceAll("i2c-1: ", "")
      .split("\n")
      .filter((row) => row !== "Read" && row !== "Write");
    assert.equal(
      decoded.join(", "),
      "Start, Address write: 5D, NACK, Stop, " +
        "Start, Address write: 5D, ACK, Data write: 05, ACK, Data write: 40, ACK, Stop, " +
        "Start, Address read: 60, ACK, Data read: C2, ACK, Data read: 01, NACK, Stop",
    );
  });
});
