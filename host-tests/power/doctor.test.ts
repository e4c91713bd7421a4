import assert from "node:assert/strict";
import { CHIPS, makeRig, poweredRig } from "../support/rig.js";

function complaints(rig) {
  const { rows, summary } = rig.list("doctor");
  const bad = rows.filter(({ ok }) => !ok).map(({ step, detail }) => `${step}: ${detail}`);
  assert.equal(summary.healthy, bad.length === 0);
  return bad.join("\n");
}

const CASES = [
  ["no profile", { profile: undefined }, () => {}, /^profile: no board profile/],
  [
    "a supply that stays off",
    { edit: (_, chassis) => (chassis.pins.supply = 0) },
    () => {},
    /^supply and chip: .*GPIO26 switches the supply/,
  ],
  ["a shorted bus", {}, (set) => set.bus.stickSda(Infinity), /^supply and chip: .*do not both go high/],
  ["an X-ray fault", {}, (set) => set.setFault("xray", true), /^xray: GPIO35 is active.*left off/],
  ["a failed rail", {}, (set) => set.setFault("supplyFailure", true), /^supplyFailure: .*GPIO39/],
  ["a missing tuner", { edit: (profile) => (profile.tuner.address = 0x63) }, () => {}, /^tuner: no answer/],
  [
    "a wrong tuner module",
    { edit: (profile) => (profile.tuner.module = "fi1216") },
    () => {},
    /^tuner band .*tuner.module/,
  ],
  ["nothing tuned", {}, () => {}, /^sync: no programme is stored/],
];

describe("the doctor", () => {
  for (const chip of CHIPS) {
    it(`switches a sound ${chip} set on and finds nothing`, () => {
      const rig = poweredRig(chip);
      rig.ask("tune 175250");
      rig.ask("power off");
      assert.deepEqual([complaints(rig), rig.set.chip.blanked], ["", false]);
    });
  }

  it("names what is not watched", () => {
    const said = (chip, edit) =>
      poweredRig(chip, { edit })
        .list("doctor")
        .rows.find(({ step }) => step === "protection").detail;
    assert.match(
      said("m52779sp", (profile) => delete profile.protection && delete profile.yoke),
      /^not watched: X-rays.*vertical collapse.*no yoke sensor.*beam current.*supplies.*line drive has no gate/,
    );
    assert.match(
      said("la76850", (profile) => (profile.yoke.watch = false)),
      /^not watched: [^,]*, and yoke.watch is off\)$/,
    );
    assert.equal(said("la76850"), "every hazard is watched");
  });

  for (const [name, options, cause, expected] of CASES) {
    it(`points to ${name}`, () => {
      const rig = makeRig("m52779sp", options);
      rig.plugIn();
      cause(rig.set);
      assert.match(complaints(rig), expected);
    });
  }
});
