import assert from "node:assert/strict";
import type { Hardware } from "../../modules/hardware/ports.js";
import { FakeEsp32 } from "./fake-sdk.js";

const PIN = 32;

describe("ESP32 pins", () => {
  let chip: FakeEsp32;
  let hardware: Hardware;

  beforeEach(() => {
    chip = new FakeEsp32();
    hardware = chip.open();
    chip.history.length = 0;
  });

  it("opens an output at its level without showing the other", () => {
    hardware.openOutput(25, true).write(false);
    hardware.openOutput(26, false).write(true);
    assert.deepEqual(chip.states(25), ["high", "low"]);
    assert.deepEqual(chip.states(26), ["low", "high"]);
  });

  it("reads an input without pulling it", () => {
    const input = hardware.openInput(PIN);
    assert.equal(input.isHigh(), true);
    chip.isHeldLow = () => true;
    assert.equal(input.isHigh(), false);
    assert.deepEqual(chip.states(PIN), ["floating"]);
  });

  it("gives back every calibrated millivolt, and 2450 above that", () => {
    const input = hardware.openAnalogInput(PIN);
    for (let mv = 0; mv <= 3100; mv++) {
      chip.adcMv = mv;
      assert.equal(input.readMv(), Math.min(mv, 2450));
    }
  });

  it("invents no voltage for a failed conversion", () => {
    chip.adcMv = undefined;
    assert.throws(() => hardware.openAnalogInput(PIN).readMv(), /conversion failed/);
  });

  it("opens PWM at 0, and reaches both rails", () => {
    const output = hardware.openAnalogOutput(PIN);
    assert.equal(chip.pwmFractions.get(PIN), 0);
    for (const fraction of [1, 0.5, 0, 0.25, 1.01, -0.01]) {
      output.write(fraction);
      assert.equal(chip.pwmFractions.get(PIN), Math.max(0, Math.min(1, fraction)));
    }
  });

  for (const open of ["openInput", "openOutput", "openAnalogInput", "openAnalogOutput"] as const) {
    it(`${open}: closing floats the pin, and closing again spares its next owner`, () => {
      const port = hardware[open](PIN, true);
      port.close();
      assert.equal(chip.pad(PIN), "floating");
      hardware.openOutput(PIN, true);
      port.close();
      assert.equal(chip.pad(PIN), "high");
    });

    it(`${open}: refuses pins that are absent, the flash chip's or the console's`, () => {
      for (const pin of [-1, 1, 3, 6, 24, 40]) {
        assert.throws(() => hardware[open](pin, true), new RegExp(`GPIO ${pin} `));
      }
      assert.deepEqual(chip.history, []);
    });
  }
});
