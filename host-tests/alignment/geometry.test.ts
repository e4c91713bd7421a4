import assert from "node:assert/strict";
import { closedLoop, guided } from "../../bench/alignment.js";
import { seeds } from "../../bench/report.js";
import { readRuler, truthAt, worstErrors } from "../../junglectl/simulation/truth.js";
import {
  assertUnharmed,
  begin,
  CHIPS,
  converse,
  get,
  isPhilips,
  NTSC,
  PAL,
  powerCycle,
  poweredRig,
} from "../support/rig.js";

const geometry = (rig) => [50, 60].map((rate) => rig.list(`controls field-hz=${rate}`).rows);

function assertAligned(truth) {
  assert.ok(
    Math.abs(truth.heightErrorPercent) < 1 && Math.abs(truth.centreErrorPercent) < 1,
    JSON.stringify(truth),
  );
}

for (const chip of ["m52779sp", "la76850"]) {
  describe(`the closed loop on the ${chip}`, () => {
    it("ends within a step of the best setting, at both field rates", () => {
      for (const rate of seeds(12).flatMap((seed) => closedLoop(chip, seed))) {
        assert.equal(rate.judged.length, chip === "la76850" ? 4 : 2);
        assert.deepEqual(
          rate.judged.filter(({ stepsOff }) => stepsOff > 1),
          [],
        );
      }
    });

    it("gives a right picture at either rate after a power cycle", () => {
      const rig = poweredRig(chip, { seed: 5 });
      assert.ok(worstErrors(rig).heightErrorPercent > 2);
      rig.ask("align geometry");
      powerCycle(rig);
      for (const signal of [PAL, NTSC]) {
        rig.set.connect("av", signal);
        rig.ask("input av");
        assert.equal(rig.set.chip.fieldHz, signal.fieldHz);
        assertAligned(rig.set.deflection.truth(signal.fieldHz));
      }
    });

    for (const fault of ["dead", "stuck", "clipped", "reversed"]) {
      it(`names a ${fault} sensor and puts the old values back`, () => {
        const rig = poweredRig(chip, { seed: 2 });
        const before = [geometry(rig), rig.set.flash.steps];
        // It fails after the loop has begun to move things.
        const loop = begin(rig, "align geometry", 0);
        const { vSize } = rig.set.chip.functions();
        assert.ok(rig.set.runUntil(() => rig.set.chip.functions().vSize !== vSize, 3000));
        rig.set.deflection.sensorFault = fault;
        assert.throws(loop.finish, new RegExp(`yoke sensor is ${fault}`));
        // A flat ramp goes on to trip the set, which writes the log.
        const { steps } = rig.set.flash;
        assert.equal(rig.set.chip.functions().vSize, vSize);
        assert.deepEqual([geometry(rig), steps], before);
        assertUnharmed(rig);
      });
    }

    it("stays within the profile's limits, and says when the target is beyond them", () => {
      const limits = { "v-size": chip === "la76850" ? [63, 65] : [31, 33] };
      const rig = poweredRig(chip, { seed: 1, edit: (profile) => (profile.limits = limits) });
      const sizes = new Set();
      rig.set.bus.listen(() => sizes.add(rig.set.chip.functions().vSize));
      assert.throws(() => rig.ask("align geometry"), /out of reach at 50 Hz: v-size is at its limit/);
      assert.ok([...sizes].every((size) => size >= limits["v-size"][0] && size <= limits["v-size"][1]));
    });

    it("recovers a raster that is at the ends of its controls", () => {
      for (const [size, position] of [
        [0, 0],
        [chip === "la76850" ? 127 : 63, 31],
      ]) {
        const rig = poweredRig(chip, { seed: 4 });
        rig.ask(`set v-size ${size}`);
        rig.ask(`set v-position ${position}`);
        rig.ask("align geometry field-hz=50");
        assertAligned(truthAt(rig, 50));
      }
    });

    it("restores a picture that the owner approved, and matches 60 Hz to it", () => {
      const rig = poweredRig(chip, { seed: 3, edit: (profile) => delete profile.yoke.target });
      assert.throws(() => rig.ask("align geometry"), /no yoke.target/);
      assert.throws(() => rig.ask("align capture"), /no picture/);
      rig.ask("tune 175250");
      rig.ask(`set v-size ${get(rig, "v-size") - 6}`);
      const approved = truthAt(rig, 50);
      rig.ask("align capture");
      rig.ask("set v-size 10");
      rig.ask("align geometry");
      for (const fieldHz of [50, 60]) {
        const { heightErrorPercent, centreErrorPercent } = truthAt(rig, fieldHz);
        assertAligned({
          heightErrorPercent: heightErrorPercent - approved.heightErrorPercent,
          centreErrorPercent: centreErrorPercent - approved.centreErrorPercent,
        });
      }
    });
  });
}

for (const chip of CHIPS.filter(isPhilips)) {
  describe(`the closed loop on the ${chip}`, () => {
    it("finds each control's direction, and sets the slope as well", () => {
      for (const { judged } of seeds(12).flatMap((seed) => closedLoop(chip, seed))) {
        const errors = Object.fromEntries(judged.map(({ name, errorPercent }) => [name, errorPercent]));
        const limits = { "v-slope": 2, "v-size": 1, "v-position": 1, "v-s-correction": 2.5 };
        for (const [name, limit] of Object.entries(limits))
          assert.ok(errors[name] < limit, JSON.stringify(errors));
      }
    });

    it("keeps its trial moves within the profile's limits", () => {
      const limits = { "v-slope": [29, 33], "v-size": [29, 33], "v-position": [29, 33] };
      const rig = poweredRig(chip, { seed: 1, edit: (profile) => (profile.limits = limits) });
      const before = geometry(rig);
      rig.set.bus.listen(() => {
        const { slope, size, position } = rig.set.chip.geometry;
        assert.ok([slope, size, position].every((value) => value >= 29 && value <= 33));
      });
      assert.throws(() => rig.ask("align geometry"), /out of reach/);
      assert.deepEqual(geometry(rig), before);
    });
  });
}

describe("the closed loop", () => {
  it("asks for the sources that it cannot force, and gives up if none comes", () => {
    const rig = poweredRig();
    const asked = [];
    const unobliged = rig.client.ask("align geometry", ({ needs }) => needs && asked.push(needs));
    assert.throws(() => rig.run(unobliged), /no 50 Hz source came on av/);
    assert.deepEqual([asked, rig.ask("status").source], [[{ input: "av", fieldHz: 50 }], "tuner"]);
  });

  it("uses stored programmes rather than ask", () => {
    const rig = poweredRig();
    rig.ask("scan sweep");
    rig.ask("align geometry", ({ needs }) => assert.equal(needs, undefined));
    assert.ok(worstErrors(rig).heightErrorPercent < 1);
    assert.equal(rig.ask("power on").programme, 1);
  });

  it("changes nothing when it is cancelled, and releases the forced rate", () => {
    const rig = poweredRig("la76850");
    const before = geometry(rig);
    const loop = begin(rig, "align geometry", 700);
    rig.ask("cancel");
    assert.throws(loop.finish, /cancelled/);
    assert.deepEqual([geometry(rig), rig.set.chip.functions().countDownMode], [before, 0]);
  });

  it("points to the guided method where there is no loop to run", () => {
    for (const rig of [
      poweredRig("m52727sp"),
      poweredRig("m52779sp", { edit: (profile) => delete profile.yoke }),
    ]) {
      assert.throws(() => rig.ask("align geometry"), /align guided/);
    }
  });
});

describe("guided alignment", () => {
  for (const chip of CHIPS) {
    const mostRounds = isPhilips(chip) ? 4 : 3;
    it(`brings the ${chip} within 1.5% in ${mostRounds} rounds`, () => {
      for (const { rounds, judged } of seeds(10).map((seed) => guided(chip, seed))) {
        assert.ok(
          rounds <= mostRounds &&
            judged.length >= (isPhilips(chip) ? 7 : 1) &&
            judged.some(({ name }) => name === "h-phase"),
        );
        assert.deepEqual(
          judged.filter(({ errorPercent }) => errorPercent > 1.5),
          [],
        );
      }
    });
  }

  it("reads a second time with the picture shifted, so that the sides' roundings cannot all add up", () => {
    // Read without a shift, these chassis end with 1.6 to 1.8% of pincushion or trapezium.
    for (const seed of [371, 517, 547, 904]) {
      const { rounds, judged } = guided("tda8376", seed);
      const sides = judged.filter(({ name }) => name === "pincushion" || name === "trapezium");
      assert.deepEqual([rounds, ...sides.map(({ errorPercent }) => errorPercent < 1.2)], [4, true, true]);
    }
  });

  it("learns a chassis whose shifts run the other way", () => {
    for (const seed of seeds(10)) {
      const rig = poweredRig("m52779sp", { seed });
      converse(rig, "align guided", () => {
        const [top, bottom, left, right] = readRuler(rig);
        return `answer ${bottom} ${top} ${right} ${left}`;
      });
      const { centreErrorPercent, horizontalErrorPercent } = truthAt(rig, 50);
      assert.ok(Math.abs(centreErrorPercent) < 1.5 && Math.abs(horizontalErrorPercent) < 1.5, `seed ${seed}`);
    }
  });

  it("asks again after a slip, and stops if the readings never change", () => {
    const rig = poweredRig();
    const before = geometry(rig);
    const run = () =>
      converse(rig, "align guided", () => {
        assert.throws(() => rig.ask("answer 5 5"), /answer with 4: top, bottom, left, right/);
        assert.throws(() => rig.ask("answer 5 5 5 x"), /right is a number/);
        return "answer 10 10 5 5";
      });
    assert.throws(run, /v-size has no effect/);
    assert.deepEqual(geometry(rig), before);
  });
});
