import assert from "node:assert/strict";
import sinon from "sinon";
import { closedLoop } from "../../bench/alignment.js";
import { seeds } from "../../bench/report.js";
import { truthAt, worstErrors } from "../../junglectl/simulation/truth.js";
import { Axis } from "../../modules/alignment/axis.js";
import { RampMeter } from "../../modules/alignment/ramp-meter.js";
import { Adc } from "../../simulator/adc.js";
import { get, poweredRig } from "../support/rig.js";

function assertWithinAStep(chip, seed, adc) {
  for (const { name, stepsOff, errorPercent } of closedLoop(chip, seed, adc).flatMap(
    ({ judged }) => judged,
  )) {
    const isNear = errorPercent < 1 || !["v-size", "v-position"].includes(name);
    assert.ok(
      stepsOff <= 1 && isNear,
      `${name} is ${errorPercent}% off: seed ${seed}, ${JSON.stringify(adc)}`,
    );
  }
}

for (const chip of ["m52779sp", "la76850"]) {
  describe(`the closed loop on the ${chip}, by its ADC`, () => {
    afterEach(() => sinon.restore());

    it("works from 15 to 300 µs a sample", () => {
      for (const us of [15, 30, 45, 50, 70, 94, 150, 200, 250, 300]) {
        for (const seed of seeds(2)) assertWithinAStep(chip, us + seed, { conversionMs: us / 1000 });
      }
    });

    it("works with a ripple of any period from 200 to 1600 mV", () => {
      for (const ripplePeriodMv of [200, 250, 310, 400, 500, 650, 800, 1000, 1300, 1600]) {
        for (const seed of seeds(2)) assertWithinAStep(chip, ripplePeriodMv + seed, { ripplePeriodMv });
      }
    });

    for (const [shape, errorMv] of [
      ["none", () => 0],
      ["a triangle", (mv) => 9.7 * (4 * Math.abs(((mv / 700) % 1) - 0.5) - 1)],
      ["a sawtooth", (mv) => 9.7 * (2 * ((mv / 410) % 1) - 1)],
      ["two waves", (mv) => 5 * Math.sin(mv / 50) + 4.7 * Math.sin(mv / 170)],
    ]) {
      it(`gets size and centre right when the ripple is ${shape}`, () => {
        sinon.replace(Adc.prototype, "rippleMv", errorMv);
        for (const seed of seeds(3)) {
          const rig = poweredRig(chip, { seed });
          rig.ask("align geometry");
          const errors = worstErrors(rig);
          assert.ok(
            errors.heightErrorPercent < 1.5 && errors.centreErrorPercent < 1.5,
            JSON.stringify(errors),
          );
        }
      });
    }

    it("comes back to a captured picture through any ripple", () => {
      for (const ripplePeriodMv of [200, 450, 900, 1600]) {
        const rig = poweredRig(chip, { seed: 3, adc: { ripplePeriodMv } });
        rig.ask("tune 175250");
        const approved = truthAt(rig, 50);
        rig.ask("align capture");
        rig.ask(`set v-size ${get(rig, "v-size") - 9}`);
        rig.ask(`set v-position ${get(rig, "v-position") + 4}`);
        rig.ask("align geometry field-hz=50");
        for (const name of ["heightErrorPercent", "centreErrorPercent"]) {
          assert.ok(Math.abs(truthAt(rig, 50)[name] - approved[name]) < 1, `${name} at ${ripplePeriodMv} mV`);
        }
      }
    });

    it("still knows a clipped sensor", () => {
      for (const seed of seeds(8)) {
        const rig = poweredRig(chip, { seed, adc: { conversionMs: seed % 2 ? 0.015 : 0.3 } });
        rig.set.deflection.sensorFault = "clipped";
        assert.throws(() => rig.ask("align geometry"), /yoke sensor is clipped/);
      }
    });
  });
}

describe("the closed loop's trace", () => {
  afterEach(() => sinon.restore());

  function alignWithSpoiltReads(isSpoilt, spoil) {
    const rig = poweredRig("la76850");
    const { read } = RampMeter.prototype;
    let bursts = 0;
    sinon.stub(RampMeter.prototype, "read").callsFake(function (...given) {
      const burst = read.apply(this, given);
      return isSpoilt(bursts++) ? spoil(burst) : burst;
    });
    return rig.ask("align geometry field-hz=50");
  }

  it("is taken again when some of it is out of step, and refused when it always is", () => {
    const late = (burst) => ({ ...burst, firstMs: burst.firstMs + 3 });
    assert.ok(alignWithSpoiltReads((burst) => burst > 0 && burst < 9, late).rounds > 0);
    sinon.restore();
    assert.throws(() => alignWithSpoiltReads((burst) => burst % 10 < 5, late), /does not run at 50 Hz/);
  });

  it("is taken again when it looks clipped once, and refused when it always does", () => {
    const clipped = (burst) => ({ ...burst, levelsMv: burst.levelsMv.map((mv) => Math.min(mv, 1600)) });
    assert.ok(alignWithSpoiltReads((burst) => burst < 30, clipped).rounds > 0);
    sinon.restore();
    assert.throws(() => alignWithSpoiltReads(() => true, clipped), /yoke sensor is clipped/);
  });
});

describe("a control that seems to have done nothing", () => {
  it("is accused only if no other control has moved the same quantity", () => {
    const seesNoChange = (drift) => {
      const axis = new Axis({ control: "v-s-correction", quantity: "sCorrection", perStep: -0.008 }, 30);
      axis.observe(0.08, 0.015);
      Object.assign(axis, { value: 40, drift });
      axis.observe(0.08 + drift, 0.015);
    };
    assert.throws(() => seesNoChange(0), /no effect/);
    assert.doesNotThrow(() => seesNoChange(0.04));
  });
});
