import assert from "node:assert/strict";
import { readBackup } from "../../junglectl/link/backup.js";
import { Sofa, tunedSofa } from "../menu/sofa.js";
import {
  CHIPS,
  cutMains,
  get,
  logOf,
  makeRig,
  PAL,
  poweredRig,
  powerCycle,
  recordNotices,
} from "../support/rig.js";

describe("a signed number", () => {
  for (const chip of CHIPS) {
    it(`is a step for every numeric control of the ${chip}`, () => {
      const rig = poweredRig(chip);
      for (const { name, value, min, max, labels } of rig.list("controls").rows) {
        if (labels || min === max) continue;
        const [there, back] = value < max ? ["+1", "-1"] : ["-1", "+1"];
        assert.equal(rig.ask(`try ${name} ${there}`).value, value + Number(there), name);
        assert.equal(rig.ask(`set ${name} ${back}`).value, value, name);
        assert.throws(() => rig.ask(`set ${name} +${max + 1}`), /would take it outside/, name);
      }
    });
  }

  it("is refused where it could only be mistaken for a step", () => {
    const { rig } = tunedSofa();
    for (const line of ["programme +2", "sleep +15", "channel move 1 +2", "tune +250"])
      assert.throws(() => rig.ask(line), /whole number/, line);
  });
});

describe("a value that was only tried", () => {
  const others = [
    "preset none",
    "preset use MD",
    "preset next",
    "preset delete MD",
    "input av",
    "programme 2",
    "set tint 40",
    "set v-position 3",
    "key volume-up",
    "picture game input=av",
    "system none",
    "power off",
  ];
  for (const line of others) {
    it(`is not stored by ${line}`, () => {
      const { rig } = tunedSofa();
      rig.ask("set h-phase +1 input=av");
      rig.ask("preset save MD input=av");
      rig.ask("try v-size 50");
      rig.ask("try contrast 90");
      rig.ask(line);
      rig.set.advance(2000);
      powerCycle(rig);
      assert.deepEqual([get(rig, "v-size"), get(rig, "contrast")], [32, 50]);
    });
  }

  it("is not stored by a procedure, which stores what it set", () => {
    const rig = poweredRig();
    const before = get(rig, "cut-off-red");
    rig.ask(`try cut-off-red ${before + 30}`);
    const { controls } = rig.ask("align geometry field-hz=50");
    powerCycle(rig);
    assert.deepEqual([get(rig, "cut-off-red"), get(rig, "v-size field-hz=50")], [before, controls["v-size"]]);
  });

  it("is left out of a backup, which says so", () => {
    const rig = poweredRig();
    const clean = rig.run(readBackup(rig.client));
    const tried = [];
    rig.ask("try v-size 60");
    rig.ask("try contrast 9 input=av");
    assert.deepEqual(rig.run(readBackup(rig.client, undefined, (part) => tried.push(part))), clean);
    assert.deepEqual(tried, ["alignment", "user"]);
  });
});

describe("a reply", () => {
  for (const [line, question, field, expected] of [
    ["input av", "status", "source", "av"],
    ["programme 3", "status", "programme", 3],
    ["tune 200000", "status", "pictureKHz", 200_000],
    ["system NTSC-4.43", "status", "colour", "NTSC-4.43"],
    ["field-rate 60", "field-rate", "fieldRate", 60],
    ["key programme-up", "status", "programme", 2],
    ["key volume-up", "get volume", "value", 31],
    ["picture game", "picture", "preset", "game"],
  ]) {
    it(`to ${line} comes only once that is saved`, () => {
      const { rig } = tunedSofa();
      rig.ask(line);
      powerCycle(rig);
      assert.equal(rig.ask(question)[field], expected);
    });
  }
});

describe("an input's own value", () => {
  it("is what get calls in effect, and what the menu moves", () => {
    const rig = poweredRig();
    rig.set.connect("av", PAL);
    rig.ask("input av");
    rig.ask("set brightness 90 input=av");
    assert.deepEqual(rig.ask("get brightness"), { name: "brightness", value: 50, inEffect: 90 });
    rig.set.advance(15_000);
    new Sofa(rig)
      .press("menu")
      .choose("Picture", "Brightness")
      .sees(/Brightness.*91/);
    assert.deepEqual(rig.ask("get brightness"), { name: "brightness", value: 50, inEffect: 91 });
  });
});

describe("an alignment that is damaged in both copies", () => {
  it("gives way to the one before, and the set says so", () => {
    const first = poweredRig();
    first.ask("set v-size 40");
    first.ask("set v-size 41");
    first.powerDown();
    const text = Buffer.from(first.set.flash.bytes)
      .toString("latin1")
      .replaceAll('"v-size":41', '"v-size":01');
    const rig = makeRig("m52779sp", { flash: new Uint8Array(Buffer.from(text, "latin1")) });
    const notices = recordNotices(rig);
    rig.powerUp();
    assert.match(notices.join(), /previous alignment is in use/);
    cutMains(rig);
    assert.equal(get(rig, "v-size"), 40);
    assert.match(
      logOf(rig)
        .map(({ detail }) => detail)
        .join(),
      /previous alignment is in use/,
    );
  });
});
