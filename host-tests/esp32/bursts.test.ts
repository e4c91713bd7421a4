import assert from "node:assert/strict";
import { FakeEsp32 } from "./fake-sdk.js";

const ADDRESS = 0x5d;
const IMAGE = Uint8Array.of(10, 11, 12, 13);

describe("ESP32 bursts", () => {
  let chip;
  let bus;
  beforeEach(() => {
    chip = new FakeEsp32();
    chip.chips.set(ADDRESS, []);
    bus = chip.open().openI2c({ sda: 21, scl: 22, hz: 100_000, timeoutMs: 5 });
  });

  it("writes registers in their order, going round at its end", () => {
    assert.equal(bus.writeRegisters(ADDRESS, IMAGE, Uint8Array.of(3, 0, 2), 1, 3), true);
    assert.deepEqual(chip.chips.get(ADDRESS).flat(), [0, 10, 2, 12, 3, 13]);
  });

  it("tells a silent chip from a register that the image lacks", () => {
    assert.equal(bus.writeRegisters(ADDRESS + 1, IMAGE, Uint8Array.of(0), 0, 1), false);
    assert.throws(() => bus.writeRegisters(ADDRESS, IMAGE, Uint8Array.of(4), 0, 1), RangeError);
  });

  it("reads into a part of an array what single reads give", () => {
    const input = chip.open().openAnalogInput(34);
    const levelsMv = new Uint16Array(4);
    chip.adcMv = 1234;
    input.readBurst(levelsMv.subarray(1, 3), 3);
    assert.deepEqual([...levelsMv], [0, input.readMv(), input.readMv(), 0]);
  });
});
