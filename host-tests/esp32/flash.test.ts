import assert from "node:assert/strict";
import { FakeEsp32 } from "./fake-sdk.js";

describe("ESP32 flash", () => {
  it("has the settings partition's size", () => {
    const { flash } = new FakeEsp32().open();
    assert.deepEqual([flash.sizeBytes, flash.sectorBytes], [131_072, 4096]);
  });

  it("writes and reads at an offset", () => {
    const chip = new FakeEsp32();
    const { flash } = chip.open();
    const bytes = new Uint8Array(4);
    flash.write(4095, Uint8Array.of(1, 2));
    flash.read(4094, bytes);
    assert.deepEqual([...bytes], [0xff, 1, 2, 0xff]);
    assert.equal(chip.settings[4096], 2);
  });

  it("erases exactly one sector", () => {
    const chip = new FakeEsp32();
    chip.settings.fill(0);
    chip.open().flash.eraseSector(2);
    assert.deepEqual([chip.settings.indexOf(0xff), chip.settings.lastIndexOf(0xff)], [8192, 12_287]);
  });

  it("throws beyond the partition", () => {
    const { flash } = new FakeEsp32().open();
    assert.throws(() => flash.read(flash.sizeBytes - 1, new Uint8Array(2)), /read failed/);
    assert.throws(() => flash.write(flash.sizeBytes, new Uint8Array(1)), /write failed/);
    assert.throws(() => flash.eraseSector(32), /erase failed/);
  });
});
