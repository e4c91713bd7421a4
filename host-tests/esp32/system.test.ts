import assert from "node:assert/strict";
import sinon from "sinon";
import { FakeEsp32 } from "./fake-sdk.js";

describe("ESP32 system", () => {
  it("names ESP-IDF's reset reasons, and takes an unknown one for a crash", () => {
    const reasons = [0, 1, 3, 4, 5, 6, 7, 9, 99].map((code) => {
      const chip = new FakeEsp32();
      chip.natives.resetCode.returns(code);
      chip.natives.wasRunning.returns(true);
      return chip.open().system.resetReason;
    });
    assert.equal(reasons.join(" "), "crash power software crash watchdog watchdog watchdog brownout crash");
  });

  it("takes the RTC watchdog for a power-on if the firmware had not been running", () => {
    const chip = new FakeEsp32();
    chip.natives.resetCode.returns(7);
    assert.equal(chip.open().system.resetReason, "power");
    sinon.assert.callOrder(chip.natives.wasRunning, chip.natives.trapAborts);
  });

  it("passes on the last words of a crash, and none that a power cut has left lying", () => {
    const words = [4, 1].map((code) => {
      const chip = new FakeEsp32();
      chip.natives.resetCode.returns(code);
      chip.natives.lastWords.callsFake(() => (chip.natives.trapAborts.called ? "" : "memory full"));
      return chip.open().system.lastWords;
    });
    assert.deepEqual(words, ["memory full", undefined]);
  });

  it("passes on a verdict that the guard kept through a reset, but not a power cut's noise", () => {
    const verdicts = [
      [6, 0],
      [6, 4],
      [6, -1],
      [1, 2],
    ].map(([resetCode, kept]) => {
      const chip = new FakeEsp32();
      chip.natives.resetCode.returns(resetCode);
      chip.natives.takeKeptVerdict.returns(kept);
      return chip.open().system.guardVerdict;
    });
    assert.deepEqual(verdicts, [0, "stall", undefined, undefined]);
  });

  it("traps aborts from the start, but leaves the watchdog until it is fed", () => {
    const chip = new FakeEsp32();
    const { system } = chip.open();
    sinon.assert.calledOnce(chip.natives.trapAborts);
    sinon.assert.notCalled(chip.natives.feedWatchdog);
    system.feedWatchdog();
    sinon.assert.calledOnce(chip.natives.feedWatchdog);
  });

  it("floats what a crash left driven, but not the console or a flash chip on unusual pins", () => {
    const chip = new FakeEsp32();
    chip.flashPins = [6, 7, 8, 11, 16, 17];
    for (const pin of [1, 16, 25]) chip.setPad(pin, "high");
    chip.open();
    assert.deepEqual(
      [1, 16, 25].map((pin) => chip.pad(pin)),
      ["high", "high", "floating"],
    );
  });

  it("floats the pins before it restarts", () => {
    const chip = new FakeEsp32();
    const hardware = chip.open();
    hardware.openOutput(25, true);
    hardware.openAnalogOutput(26);
    let pads: unknown;
    chip.natives.restart.callsFake(() => void (pads = [chip.pad(25), chip.pad(26)]));
    hardware.system.restart();
    assert.deepEqual(pads, ["floating", "floating"]);
  });
});
