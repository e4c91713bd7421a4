import assert from "node:assert/strict";
import { FakeEsp32 } from "./fake-sdk.js";

const SPI = { clock: 18, dataOut: 23, select: 5, hz: 4e6 };

describe("ESP32 SPI", () => {
  it("selects the device for exactly one transfer at a time", () => {
    const chip = new FakeEsp32();
    const spi = chip.open().openSpi({ ...SPI, dataIn: 19 });
    chip.onSpiTransfer = (bytes) => bytes.fill(chip.pad(5) === "low" ? 7 : 0);
    const bytes = new Uint8Array(2);
    spi.transfer(bytes);
    spi.transfer(bytes);
    assert.deepEqual([...bytes], [7, 7]);
    assert.deepEqual(chip.states(5), ["floating", "high", "low", "high", "low", "high"]);
  });

  it("works without a data input, and lets every pin float when closed", () => {
    const chip = new FakeEsp32();
    chip.open().openSpi(SPI).close();
    assert.deepEqual(
      [chip.claimed.size, ...[18, 23, 5].map((pin) => chip.pad(pin))],
      [0, "floating", "floating", "floating"],
    );
  });

  it("holds no pin after a refusal", () => {
    const chip = new FakeEsp32();
    const hardware = chip.open();
    assert.throws(() => hardware.openSpi({ ...SPI, dataIn: 6 }), /GPIO 6/);
    assert.throws(() => hardware.openSpi({ ...SPI, hz: 1e9 }), /hz/);
    assert.equal(chip.claimed.size, 0);
  });
});
