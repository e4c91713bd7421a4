import assert from "node:assert/strict";
import { partsOf, readBackup, stageRestore } from "../../junglectl/link/backup.js";
import { readProfile } from "../../junglectl/link/profile.js";
import { referenceBoard } from "../../junglectl/simulation/reference-boards.js";
import { Sofa } from "../menu/sofa.js";
import { bootBytes } from "../support/chips.js";
import {
  assertUnharmed,
  begin,
  channels,
  converse,
  get,
  makeRig,
  powerCycle,
  poweredRig,
  recordBus,
  station,
} from "../support/rig.js";

const GREEN = { driveRed: { gun: "green" } };
const profileWith = (chip, changes) => ({ ...referenceBoard(chip).profile, ...changes });
const rigWith = (chip, changes, options = {}) =>
  poweredRig(chip, { edit: (profile) => Object.assign(profile, changes), ...options });

function restore(from, to, only) {
  to.run(stageRestore(to.client, partsOf(from.run(readBackup(from.client)), only)));
  to.ask("restore commit");
}

describe("the M52727SP's first drive", () => {
  it("is not called documented, nor is the ID adjust", () => {
    const grades = (chip, ...names) => {
      const rig = poweredRig(chip);
      return names.map((name) => rig.list(`registers ${name}`).rows[0].grade);
    };
    assert.deepEqual(grades("m52727sp", "driveRed", "idAdjust", "switchK"), [
      "guessed",
      "guessed",
      "inferred",
    ]);
    assert.deepEqual(grades("m52779sp", "driveRed"), ["documented"]);
  });

  it("is green on every path once the profile says so, and keeps its stored value", () => {
    const rig = poweredRig("m52727sp");
    rig.ask("set drive-red 41");
    const green = profileWith("m52727sp", { fields: GREEN, limits: { "drive-green": [10, 50] } });
    rig.ask(`board load ${JSON.stringify(green)}`);
    rig.ask("power on");
    assert.deepEqual([get(rig, "drive-green"), rig.set.chip.registers[0x0b]], [41, 41]);
    assert.throws(() => rig.ask("set drive-red 1"), /unknown control/);
    assert.throws(() => rig.ask("set drive-green 51"), /10 to 50 on this board/);
    rig.ask("service on");
    assert.throws(() => rig.ask("registers set driveRed 51"), /limits for drive-green/);
    const result = converse(rig, "align drive", ({ controls }) => [`adjust ${controls[0]} 20`, "answer"]);
    assert.deepEqual(result.controls, { "drive-green": 20, "drive-blue": 32 });
    powerCycle(rig);
    assert.equal(rig.set.chip.registers[0x0b], 20);
  });

  it("goes through a backup from either name to the other", () => {
    const [red, green] = [poweredRig("m52727sp"), rigWith("m52727sp", { fields: GREEN })];
    red.ask("set drive-red 11");
    restore(red, green, ["alignment"]);
    assert.equal(get(green, "drive-green"), 11);
    green.ask("set drive-green 22");
    restore(green, red, ["alignment"]);
    assert.equal(get(red, "drive-red"), 22);
    restore(green, red);
    assert.equal(get(red, "drive-green"), 22);
  });

  it("is the only field with a gun to choose", () => {
    for (const [chip, fields, message] of [
      ["m52727sp", { driveRed: { gun: "blue" } }, /driveRed.gun: use red or green/],
      ["m52727sp", { trap: { gun: "green" } }, /trap.gun: this field has no gun/],
      ["m52779sp", GREEN, /documented field/],
    ])
      assert.throws(() => readProfile(profileWith(chip, { fields })), message);
  });
});

describe("the M52727SP's SWK", () => {
  it("can be set by a profile, and makes way for a field that a profile has put on its bit", () => {
    assert.equal(bootBytes("m52727sp", { switchK: { initial: 1 } }).get(0x02), 0x01);
    const rig = rigWith("m52727sp", { fields: { lumaDelayFine: { shift: 0 } } });
    rig.ask("set luma-delay-fine 1");
    assert.equal(rig.set.chip.registers[0x02] & 3, 1);
    assert.throws(() => bootBytes("m52727sp", { lumaDelayFine: { shift: 0 }, switchK: {} }), /shares a bit/);
  });
});

describe("the M52779SP", () => {
  it("boots with the RF AGC at 0, and then gives it 32 unless a value is stored", () => {
    const rig = makeRig();
    const bus = recordBus(rig);
    rig.powerUp();
    const sent = bus.filter(({ address, read, bytes }) => address === 0x5d && !read && bytes[0] === 0);
    assert.deepEqual([...new Set(sent.map(({ bytes }) => bytes[1]))], [0, 32]);
    rig.ask("set rf-agc 0");
    powerCycle(rig);
    assert.equal(rig.set.chip.functions().rfAgcDelay, 0);
  });
});

describe("a programme's modulation", () => {
  let rig;
  const onChip = ({ set } = rig) => set.chip.functions().positiveModulation;
  const each = (of = rig) => [1, 2, 3].map((number) => (of.ask(`programme ${number}`), onChip(of)));
  beforeEach(() => {
    rig = poweredRig();
    rig.ask("scan europe-west");
    rig.ask("channel modulation 1 positive");
    rig.ask("channel modulation 2 negative");
  });

  it("goes before the whole set's, which the others follow", () => {
    assert.deepEqual(each(), [1, 0, 0]);
    rig.ask("set positive-modulation 1");
    assert.deepEqual(each(), [1, 0, 1]);
    assert.equal(rig.ask("channel modulation 2 default").modulation, undefined);
    assert.deepEqual(each(), [1, 1, 1]);
  });

  it("survives a power cut and a backup", () => {
    powerCycle(rig);
    const other = poweredRig();
    restore(rig, other);
    assert.deepEqual(
      channels(other)
        .slice(0, 3)
        .map(({ modulation }) => modulation),
      ["positive", "negative", undefined],
    );
    assert.deepEqual(each(other), [1, 0, 0]);
  });

  it("stays out of a scan and of tuning by hand", () => {
    for (const line of ["tune 175250", "scan uk add"]) {
      rig.ask("programme 1");
      const command = begin(rig, line, 300);
      assert.equal(onChip(), 0, line);
      command.finish();
    }
  });

  it("is set from the programme's menu too", () => {
    const sofa = new Sofa(rig).press("menu");
    sofa
      .choose("Tuning", "Edit programmes", "  3")
      .goTo("Modulation")
      .press("left")
      .sees(/Modulation +Positive/);
    rig.set.advance(500);
    assert.deepEqual([channels(rig)[2].modulation, onChip()], ["positive", 1]);
  });

  it("is refused by a chip with no such switch", () => {
    const other = poweredRig("la76850");
    other.ask("scan europe-west");
    assert.throws(() => other.ask("channel modulation 1 positive"), /la76850 has no modulation/);
  });
});

describe("the LA76850", () => {
  it("bypasses its trap and counts non-standard lines on one input alone, at a forced rate too", () => {
    const rig = poweredRig("la76850");
    const state = ({ lumaAllPass, countDownMode } = rig.set.chip.functions()) => [lumaAllPass, countDownMode];
    for (const name of ["trap-bypass", "non-standard"]) rig.ask(`set ${name} 1 input=av`);
    assert.deepEqual(state(), [0, 0]);
    rig.ask("input av");
    assert.deepEqual(state(), [1, 4]);
    rig.ask("set non-standard 1");
    const modes = new Set();
    rig.set.bus.listen(() => modes.add(state()[1]));
    rig.ask("align geometry");
    assert.deepEqual([...modes].sort(), [4, 5, 6]);
    rig.ask("service on");
    assert.equal(rig.ask("registers set countDown 5").value, 5);
  });

  it("takes 5.74 MHz sound only beside 5.5 MHz, by the control or by the profile's initial value", () => {
    const stations = [station(471_250, { soundKHz: 5500 }), station(503_250, { soundKHz: 6000 })];
    for (const fields of [{}, { a2Sound: { initial: 1 } }]) {
      const rig = rigWith("la76850", { fields }, { stations });
      rig.ask("scan uk");
      if (!fields.a2Sound) rig.ask("set second-sound 1");
      const switches = [1, 2].map(
        (number) => (rig.ask(`programme ${number}`), rig.set.chip.functions().a2Switch),
      );
      assert.deepEqual(switches, [1, 0]);
    }
  });

  it("is written above 1FH only where a profile has put a field of unknown place", () => {
    const written = bootBytes("la76850", {
      overModulationLevel: { register: 0x21, shift: 4 },
      videoLevelOffset: { register: 0x21 },
    });
    assert.deepEqual(
      [...written].filter(([register]) => register > 0x1f),
      [[0x21, 0x81]],
    );
    for (const [chip, fields] of [
      ["la76850", { vSize: { register: 0x20 } }],
      ["la76850", { ifTest: { register: 0x30 } }],
      ["m52727sp", { trap: { register: 0x14 } }],
    ])
      assert.throws(() => bootBytes(chip, fields), /has no register/);
  });

  it("is driven at the address that the profile gives", () => {
    const rig = makeRig("la76850", {
      edit: (profile, chassis) => (profile.chipAddress = chassis.chipAddress = 0x45),
    });
    const bus = recordBus(rig);
    assert.equal(rig.powerUp().power, "on");
    assert.equal(rig.ask("tune 175250").locked, true);
    assert.deepEqual([...new Set(bus.map(({ address }) => address))].sort(), [0x45, 0x60]);
    assertUnharmed(rig);
  });

  it("is the only chip with an address to correct, and never to a memory's or a tuner's", () => {
    for (const [chip, chipAddress, message] of [
      ["m52779sp", 0x45, /chipAddress: .* is documented/],
      ["la76850", 0xba, /chipAddress: expected a whole number from 8 to 119/],
      ["la76850", 0x57, /a memory or a tuner/],
      ["la76850", 0x60, /a memory or a tuner/],
    ])
      assert.throws(() => readProfile(profileWith(chip, { chipAddress })), message);
  });
});
