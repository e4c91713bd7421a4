import assert from "node:assert/strict";
import { COLLAPSE_LIMIT_MS, collapseResponseMs, useSoundSet, YOKE_CHIPS } from "../../bench/collapse.js";
import { seeds } from "../../bench/report.js";
import { assertUnharmed, makeRig, poweredRig } from "../support/rig.js";

const unwatched = { edit: (profile) => (profile.yoke.watch = false) };
/** A Philips chip's own report would come first. */
const rampAlone = { edit: (profile) => profile.crystals && (profile.verticalGuard = false) };

describe("the watch on the vertical ramp", () => {
  it("trips within 1.5 s while watching, scanning or aligning", () => {
    for (const seed of seeds(12)) assert.ok(collapseResponseMs(seed) <= COLLAPSE_LIMIT_MS, `seed ${seed}`);
  });

  it("never trips a sound set", () => {
    for (const seed of seeds(4)) assert.equal(useSoundSet(seed, 120_000).tripped, false, `seed ${seed}`);
  });

  for (const chip of YOKE_CHIPS) {
    it(`has the ${chip}'s log, doctor and alignment name the stage`, () => {
      const rig = poweredRig(chip, rampAlone);
      rig.set.setFault("verticalFailure", true);
      assert.throws(() => rig.ask("align geometry"), /vertical stage/);
      rig.set.advance(1500);
      const { code, detail } = rig.list("log").rows[0];
      assert.equal(code, "verticalFailure");
      assert.match(detail, /stage or its sensor has failed/);
      const { rows, summary } = rig.list("doctor");
      assert.deepEqual(
        [summary.healthy, rows.filter(({ ok }) => !ok).map(({ step }) => step)],
        [false, ["vertical ramp"]],
      );
      assertUnharmed(rig);
    });

    it(`finds a ramp that never starts, before the ${chip} shows a picture`, () => {
      const rig = makeRig(chip, rampAlone);
      rig.set.setFault("verticalFailure", true);
      rig.plugIn();
      const askedAtMs = rig.set.nowMs;
      assert.throws(() => rig.ask("power on"), /ramp is flat/);
      assert.ok(rig.set.nowMs - askedAtMs < COLLAPSE_LIMIT_MS, `${rig.set.nowMs - askedAtMs} ms`);
    });

    it(`adds up a collapse that pulses on the ${chip}`, () => {
      const rig = poweredRig(chip);
      for (let pulse = 0; pulse < 6; pulse++) {
        rig.set.setFault("verticalFailure", pulse % 2 === 0);
        rig.set.advance(pulse % 2 === 0 ? 450 : 10);
      }
      assert.equal(rig.set.supplyOn, false);
    });
  }

  for (const sensorFault of ["dead", "stuck"]) {
    it(`trips on a ${sensorFault} sensor, unless the profile turns it off`, () => {
      const supplied = [{}, unwatched].map((options) => {
        const { set } = poweredRig("la76850", options);
        set.deflection.sensorFault = sensorFault;
        set.advance(5000);
        return set.supplyOn;
      });
      assert.deepEqual(supplied, [false, true]);
    });
  }

  it("is not misled by spikes from the ADC", () => {
    const { set } = poweredRig("la76850");
    let reads = 0;
    set.pins.wireVoltage(34, () => (reads++ % 20 === 10 ? 2000 : 1300));
    assert.ok(set.runUntil(() => !set.supplyOn, COLLAPSE_LIMIT_MS));
  });

  it("is all that spares the tube", () => {
    const { set } = poweredRig("m52779sp", unwatched);
    set.setFault("verticalFailure", true);
    set.advance(5000);
    assert.match(set.tube.abuse.join(), /collapsed/);
  });
});
