import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { PowerCut, SETTINGS_BYTES, SimulatedFlash } from "../../simulator/flash.js";
import { assertNear, times, Workbench } from "./workbench.js";

describe("simulated flash", () => {
  it("only clears bits, in the array it was given, and counts its work", () => {
    const bytes = new Uint8Array(SETTINGS_BYTES).fill(0xff);
    const flash = new SimulatedFlash(bytes);
    flash.write(4096, Uint8Array.of(0xf0));
    flash.write(4096, Uint8Array.of(0x3f));
    const read = new Uint8Array(2);
    flash.read(4096, read);
    assert.deepEqual([...read, bytes[4096]], [0x30, 0xff, 0x30]);
    flash.eraseSector(1);
    assert.deepEqual(
      [bytes[4096], flash.eraseCounts[0], flash.eraseCounts[1], flash.steps, flash.bytesRead],
      [0xff, 0, 1, 3, 2],
    );
  });

  it("refuses what lies outside it", () => {
    const flash = new SimulatedFlash();
    assert.throws(() => flash.read(SETTINGS_BYTES - 1, new Uint8Array(2)), RangeError);
    assert.throws(() => flash.write(-1, new Uint8Array(1)), RangeError);
    assert.throws(() => flash.eraseSector(32), RangeError);
    assert.throws(() => new SimulatedFlash(new Uint8Array(100)), RangeError);
  });

  it("takes 45 ms an erase and 0.7 ms for each page touched", () => {
    const { set, hardware } = new Workbench();
    hardware.flash.eraseSector(0);
    hardware.flash.write(255, new Uint8Array(258));
    assertNear(set.nowMs, 45 + 3 * 0.7);
  });

  it("tears a cut write into a mix of old and new bits", () => {
    const outcomes = times(60, (seed) => {
      const flash = new SimulatedFlash(undefined, seed);
      flash.cutPowerAfter(2);
      assert.throws(() => flash.write(250, new Uint8Array(10).fill(0x0f)), PowerCut);
      assert.deepEqual([flash.bytes[250], flash.bytes[251], flash.bytes[256]], [0x0f, 0x0f, 0xff]);
      assert.ok(flash.bytes.subarray(252, 256).every((byte) => (byte & 0x0f) === 0x0f));
      return flash.bytes;
    });
    assert.ok(new Set(outcomes.map((bytes) => bytes[252])).size > 10);
    assert.ok(outcomes.some((bytes) => bytes[255] !== 0xff));
  });

  it("leaves a cut erase anywhere from untouched to complete", () => {
    const erasedShares = times(60, (seed) => {
      const flash = new SimulatedFlash(new Uint8Array(8192), seed);
      flash.cutPowerAfter(0);
      assert.throws(() => flash.eraseSector(0), PowerCut);
      assert.ok(flash.bytes.subarray(4096).every((byte) => byte === 0));
      return flash.bytes.reduce((sum, byte) => sum + byte) / (255 * 4096);
    });
    assert.ok(erasedShares.includes(0) && erasedShares.includes(1));
    assert.ok(erasedShares.some((erased) => erased > 0.4 && erased < 0.6));
  });

  it("unplugs the set even if the firmware catches the cut", () => {
    const { set, hardware } = new Workbench().start();
    set.flash.cutPowerAfter(0);
    hardware.clock
      .createTimer(() => {
        try {
          hardware.flash.write(0, Uint8Array.of(0));
        } catch {
          hardware.flash.write(1, Uint8Array.of(0));
        }
      })
      .start(1);
    set.advance(1000);
    assert.deepEqual(
      [set.pluggedIn, set.chip.powered, set.flash.bytes[1], set.crashes],
      [false, false, 0xff, []],
    );
  });
});
