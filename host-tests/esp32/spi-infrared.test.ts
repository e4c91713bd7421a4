import assert from "node:assert/strict";
import sinon from "sinon";
import { FakeEsp32 } from "./fake-sdk.js";

const SPI = { clock: 18, dataOut: 23, select: 5, hz: 4e6 };
const HIGH = 0x8000;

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

describe("ESP32 infrared receiver", () => {
  function framesOf(...captures: number[][]): number[][] {
    const chip = new FakeEsp32();
    const frames: number[][] = [];
    chip.open().openIrReceiver(13, (timingsUs) => frames.push([...timingsUs]));
    sinon.assert.calledOnceWithExactly(chip.natives.openCapture, 13, 6000);
    chip.captures.push(...captures);
    chip.timers.advance(20);
    return frames;
  }

  it("gives a mark first and last, whatever the capture starts and ends with", () => {
    const frame = [9000, HIGH | 2250, 560];
    const timings = [9000, 2250, 560];
    assert.deepEqual(framesOf([...frame, HIGH], [HIGH | 300, ...frame, HIGH | 400, 0]), [timings, timings]);
  });

  it("drops a frame that is too long or empty", () => {
    const marks = (count: number) => [
      ...Array.from({ length: count }, (_, index) => 500 | (index % 2 ? HIGH : 0)),
      HIGH,
    ];
    assert.deepEqual(
      framesOf(marks(129), [HIGH, 0], marks(127)).map(({ length }) => length),
      [127],
    );
  });

  it("stops when closed, even from inside its own callback", () => {
    const chip = new FakeEsp32();
    const onFrame = sinon.spy(() => receiver.close());
    const receiver = chip.open().openIrReceiver(13, onFrame);
    chip.captures.push([560, HIGH], [560, HIGH]);
    chip.timers.advance(50);
    receiver.close();
    sinon.assert.calledOnce(onFrame);
    sinon.assert.calledOnce(chip.natives.closeCapture);
  });
});
