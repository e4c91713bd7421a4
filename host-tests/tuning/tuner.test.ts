import assert from "node:assert/strict";
import { scanErrors } from "../../bench/aerials.js";
import { TUNER_MODULES } from "../../modules/board/tuner-modules.js";
import { assertUnharmed, channels, NTSC, poweredRig, recordBus, station } from "../support/rig.js";

function withTuner(chip, tuner, options) {
  const edit = (profile, chassis) => [profile, chassis].forEach((side) => Object.assign(side.tuner, tuner));
  return poweredRig(chip, { ...options, edit });
}

function firstWriteFor(rig, line) {
  const bus = recordBus(rig);
  const before = rig.set.tuner.tunedKHz;
  let first;
  rig.set.bus.listen(() => (first ??= rig.set.tuner.tunedKHz === before ? undefined : bus.at(-1).bytes));
  rig.ask(line);
  return first;
}

describe("the tuner", () => {
  it("sends the divider first going up, and the band first going down", () => {
    const rig = withTuner("m52727sp", {});
    rig.ask("tune 175250");
    assert.deepEqual(firstWriteFor(rig, "tune 471250"), [0x1f, 0xe2, 0x8e, 0x30]);
    assert.deepEqual(firstWriteFor(rig, "tune 168250"), [0x8e, 0xa0, 0x0c, 0xf2]);
  });

  it("adds the board's IF before it rounds", () => {
    assert.deepEqual(firstWriteFor(withTuner("m52300bsp", {}), "tune 55250"), [0x8e, 0xa0, 0x06, 0x50]);
  });

  const stations = [48_250, 140_250, 168_250, 175_250, 447_250, 463_250, 855_250].map((kHz) => station(kHz));
  const cases = [
    ...Object.keys(TUNER_MODULES).map((module) => [
      module === "uv1316" ? "m52779sp" : "m52727sp",
      { module },
    ]),
    ...[33_950, 36_875, 38_000, 39_500, 45_750, 58_750].map((ifKHz) => ["m52779sp", { ifKHz }]),
    ["m52779sp", { stepKHz: 50 }],
    ["m52779sp", { stepKHz: 31.25 }],
    ["la76850", { ifKHz: 39_500, address: 0x63 }],
  ];
  for (const [chip, tuner] of cases) {
    it(`reaches both ends of every band with ${JSON.stringify(tuner)}`, () => {
      const rig = withTuner(chip, tuner, { stations });
      rig.ask("scan europe-west");
      assert.deepEqual(scanErrors(chip, stations, channels(rig)), []);
      if (chip === "la76850") assert.equal(rig.set.chip.functions().vifSystem, 3);
      assertUnharmed(rig);
    });
  }

  it("is named when it does not answer, or does not lock", () => {
    const absent = poweredRig("m52779sp", { edit: (profile) => (profile.tuner.address = 0x62) });
    assert.throws(() => absent.ask("scan uk"), /tuner does not answer/);
    const wrong = poweredRig("m52779sp", { edit: (profile) => (profile.tuner.module = "temic-pal") });
    assert.throws(() => wrong.ask("scan uk"), /tuner does not lock/);
    assert.equal(wrong.ask("status").power, "on");
  });

  it("is not needed: a board without one is a monitor", () => {
    const rig = poweredRig("m52727sp", {
      edit(profile, chassis) {
        delete profile.tuner;
        delete chassis.tuner;
        profile.inputs.shift();
      },
    });
    rig.set.connect("av", NTSC);
    rig.set.advance(600);
    const { source, locked, colour } = rig.ask("status");
    assert.deepEqual([source, locked, colour, rig.set.chip.blanked], ["av", true, "NTSC-3.58", false]);
    assert.throws(() => rig.ask("scan sweep"), /no tuner/);
  });
});
