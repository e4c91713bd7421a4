import assert from "node:assert/strict";
import fc from "fast-check";
import { commandLine } from "../../junglectl/link/client.js";
import { readProfile } from "../../junglectl/link/profile.js";
import { referenceBoard, referenceProfile } from "../../junglectl/simulation/reference-boards.js";
import { Refusal } from "../../modules/support/refusal.js";
import { CHIPS, poweredRig } from "../support/rig.js";

const MISTAKES = [
  ["m52779sp", (p) => (p.chip = "tda9381"), /^chip: unknown chip "tda9381"; use m52779sp/],
  ["m52779sp", (p) => (p.chip = "m52779"), /did you mean m52779sp/],
  ["m52779sp", (p) => (p.power.degauss.pin = 21), /^power.degauss.pin: GPIO21 is already used by bus.sda/],
  ["m52779sp", (p) => (p.power.supply.pin = 34), /^power.supply.pin: GPIO34 is input only/],
  ["m52779sp", (p) => (p.bus.sda = 39), /^bus.sda: GPIO39 is input only/],
  ["m52779sp", (p) => (p.power.supply.pin = 12), /^power.supply.pin: .*while the ESP32 resets/],
  ["m52779sp", (p) => (p.bus.scl = 7), /^bus.scl: .*flash/],
  ["m52779sp", (p) => (p.bus.scl = 1), /^bus.scl: .*console/],
  ["m52779sp", (p) => (p.bus.hz = 400_000), /^bus.hz: .*100000/],
  ["m52779sp", (p) => (p.yoke.pin = 0), /^yoke.pin: .*ADC1/],
  ["m52779sp", (p) => (p.yoke.target.centreMv = 2000), /^yoke.target: .*2450/],
  ["m52779sp", (p) => delete p.power.supply, /^power.supply: missing/],
  ["m52779sp", (p) => (p.power.suply = {}), /^power.suply: unknown field; did you mean supply/],
  ["m52779sp", (p) => (p.format = 2), /^format: 2 needs a newer firmware/],
  ["m52779sp", (p) => (p.tuner.module = "x"), /^tuner.module: unknown module/],
  [
    "m52779sp",
    (p) => Object.assign(p.tuner, { stepKHz: 31.25, bands: [{ upToKHz: 999_000, byte: 4 }] }),
    /^tuner.stepKHz/,
  ],
  ["m52779sp", (p) => delete p.tuner, /^inputs\[0\]: the profile has no tuner/],
  ["m52779sp", (p) => p.inputs.push({ name: "av2", kind: "av" }), /^inputs\[\d\].select: missing/],
  ["m52779sp", (p) => (p.limits = { "v-size": [40, 20] }), /^limits.v-size\[1\]/],
  ["m52779sp", (p) => (p.limits = { "v-linearity": [0, 9] }), /^limits: unknown control/],
  ["m52779sp", (p) => (p.fields = { hStop: { shift: 7 } }), /^fields.hStop: a documented field/],
  ["m52779sp", (p) => (p.keys.ladder.levelsMv.menu = 350), /levelsMv.menu: .* of power/],
  ["m52779sp", (p) => (p.keys.buttons = { mneu: { pin: 12 } }), /^keys.buttons: unknown key "mneu"/],
  ["m52779sp", (p) => (p.ir.pin = 21), /^ir.pin: GPIO21 is already used/],
  ["m52779sp", (p) => delete p.display.dataIn, /^display.dataIn: missing/],
  ["m52779sp", (p) => (p.display.inputs = ["scart"]), /^display.inputs\[0\]: unknown input/],
  ["m52727sp", (p) => delete p.sync, /^sync: missing/],
  ["m52727sp", (p) => (p.tuner.aft = { source: "chip" }), /^tuner.aft.source: the m52727sp does not report/],
  [
    "m52727sp",
    (p) => (p.fields = { ycInput: { shift: 3 } }),
    /^fields.ycInput: shares a bit with blackStretch/,
  ],
  ["m52300bsp", (p) => (p.secamDecoder = true), /^secamDecoder/],
  ["la76850", (p) => (p.tuner.ifKHz = 58_750), /^tuner.ifKHz: the la76850 works only at/],
  ["la76850", (p) => (p.fields = { fmLevel: { register: 0x30 } }), /^fields.fmLevel.register/],
];

describe("board profiles", () => {
  for (const chip of CHIPS) {
    it(`accepts the ${chip} reference board`, () =>
      assert.equal(readProfile(referenceBoard(chip).profile).chip, chip));
  }

  it("drives no LA76850 until the owner has opted in", () => {
    assert.throws(() => readProfile(referenceProfile("la76850")), {
      message: /^acceptInferredLayout: must be true/,
    });
  });

  for (const [chip, spoil, message] of MISTAKES) {
    it(`names the field in ${message}`, () => {
      const { profile } = referenceBoard(chip);
      spoil(profile);
      assert.throws(() => readProfile(profile), { message, kind: "usage" });
    });
  }

  it("refuses, and never trips over, any value in any field", () => {
    const paths = (value, path = []) =>
      typeof value === "object"
        ? [path, ...Object.keys(value).flatMap((key) => paths(value[key], [...path, key]))]
        : [path];
    const anyField = fc
      .constantFrom(...CHIPS)
      .chain((chip) =>
        fc.tuple(fc.constant(chip), fc.constantFrom(...paths(referenceProfile(chip)).slice(1))),
      );
    fc.assert(
      fc.property(anyField, fc.jsonValue(), ([chip, path], value) => {
        const { profile } = referenceBoard(chip);
        path.slice(0, -1).reduce((parent, key) => parent[key], profile)[path.at(-1)] = value;
        try {
          return readProfile(profile).chip === chip;
        } catch (error) {
          return error instanceof Refusal;
        }
      }),
      { seed: 1, numRuns: 1500 },
    );
  });

  it("replaces a profile over the serial line, and keeps the old one if the new is wrong", () => {
    const rig = poweredRig();
    const { profile } = referenceBoard("m52779sp");
    assert.throws(
      () => rig.ask(commandLine(["board", "load", { ...profile, chip: "none" }])),
      /chip: unknown/,
    );
    assert.equal(rig.ask("status").power, "on");
    assert.equal(rig.ask(commandLine(["board", "load", { ...profile, name: "Küche" }])).power, "standby");
    assert.equal(rig.set.supplyOn, false);
    assert.equal(rig.ask("board").profile.name, "Küche");
    assert.equal(rig.ask("power on").power, "on");
  });
});
