import assert from "node:assert/strict";
import { Television } from "../../modules/television.js";
import { portedRig } from "../esp32/ported-rig.js";
import { CHIPS, makeRig } from "../support/rig.js";

/** A set in standby whose script's reads of its inputs are counted. `adapt` may change each input. */
function countingRig(chip, adapt = (input) => input) {
  const counted = { reads: 0 };
  const counting = (input, read) => adapt({ ...input, [read]: () => (counted.reads++, input[read]()) });
  const firmware = (hardware) =>
    Television.boot({
      ...hardware,
      openInput: (pin) => counting(hardware.openInput(pin), "isHigh"),
      openAnalogInput: (pin) => counting(hardware.openAnalogInput(pin), "readMv"),
    });
  return { rig: makeRig(chip, { firmware }), counted };
}

function assertObeysPower(rig) {
  for (const isOn of [true, false]) {
    rig.set.frontPanel.press("power");
    rig.set.advance(80);
    rig.set.frontPanel.release();
    rig.set.advance(5000);
    assert.equal(rig.set.supplyOn, isOn);
  }
}

describe("the front panel", () => {
  for (const chip of CHIPS) {
    it(`of the ${chip} costs the script nothing until a key is down`, () => {
      const { rig, counted } = countingRig(chip);
      rig.plugIn();
      rig.set.advance(500);
      counted.reads = 0;
      rig.set.advance(10_000);
      assert.equal(counted.reads, 0);
      assertObeysPower(rig);
    });

    it(`of the ${chip} is polled on hardware that cannot watch a pin`, () => {
      const { rig } = countingRig(chip, (input) => ({ ...input, whenAt: undefined, whenOutside: undefined }));
      rig.plugIn();
      rig.set.advance(500);
      assertObeysPower(rig);
    });

    it(`of the ${chip} wakes the script through the ESP32's ports`, () => {
      const rig = portedRig(chip);
      rig.plugIn();
      rig.set.advance(500);
      assertObeysPower(rig);
    });
  }
});
