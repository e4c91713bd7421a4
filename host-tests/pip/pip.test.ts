import assert from "node:assert/strict";
import { tunedSofa } from "../menu/sofa.js";
import { assertUnharmed, channels, CHIPS, NTSC, PAL } from "../support/rig.js";

function watchingAv(signal, options) {
  const sofa = tunedSofa("m52779sp", options);
  sofa.show = (next) => {
    sofa.set.connect("av", next);
    sofa.set.advance(1500);
    return sofa.set.pip;
  };
  sofa.press("input", "pip").show(signal);
  return sofa;
}

describe("picture-in-picture", () => {
  it("follows the main picture between PAL and NTSC, with the killer level legal in PAL", () => {
    const sofa = watchingAv(PAL, { edit: ({ pip }) => (pip.killerLevel.levelMv = 3200) });
    const state = (pip) => [
      pip.insetVisible,
      pip.system,
      Math.round(pip.crystalKHz),
      Math.round(pip.killerLevelMv),
      pip.freeRun,
    ];
    assert.deepEqual(state(sofa.show(NTSC)), [true, "NTSC", 3580, 3200, false]);
    assert.deepEqual(state(sofa.show(PAL)), [true, "PAL", 4434, 2700, false]);
    assertUnharmed(sofa.rig);
  });

  it("drives none of its pins once the supply has gone", () => {
    const { rig, set } = watchingAv(PAL);
    const driven = () =>
      Object.keys(set.chassis.pip).filter((name) => set.pins.drivenMv(set.chassis.pip[name]) > 0);
    assert.deepEqual(driven(), ["crystal443", "killerLevel", "enable", "frame"]);
    rig.ask("power off");
    assert.deepEqual(driven(), []);
  });

  it("runs free on a picture with no burst", () => {
    const { pip } = watchingAv({ colour: "none", fieldHz: 60 }).set;
    assert.deepEqual([pip.insetVisible, pip.freeRun, pip.system], [true, true, "NTSC"]);
  });

  it("hides the inset while sync is lost, though the display makes its own", () => {
    const sofa = watchingAv(PAL);
    const { set } = sofa;
    set.connect("av", null);
    set.advance(30);
    assert.ok(!set.runUntil(() => set.pip.insetVisible, 5000));
    assert.ok(set.osd.ownRaster);
    assert.ok(sofa.show(PAL).insetVisible);
  });

  it("says so on SECAM, and on a system that its crystals do not fit", () => {
    const sofa = watchingAv({ colour: "SECAM", fieldHz: 50 }).sees(/No inset on SECAM/);
    assert.deepEqual([sofa.set.pip.insetVisible, sofa.rig.ask("status").pip], [false, "secam"]);
    assert.ok(!sofa.show({ colour: "PAL-3.58", fieldHz: 60 }).insetVisible);
    sofa.sees(/No inset on this system/);
    assertUnharmed(sofa.rig);
  });

  it("keeps to the one system of a board whose mode is set by a link", () => {
    const edit = ({ pip }) => {
      delete pip.ntscMode;
      Object.assign(pip, { fixedSystem: "PAL", killerLevel: { pin: 19, levelMv: 3200 } });
    };
    const sofa = watchingAv(NTSC, { edit });
    assert.deepEqual([sofa.set.pip.insetVisible, sofa.show(PAL).insetVisible], [false, true]);
    assertUnharmed(sofa.rig);
  });

  it("offers only what is wired", () => {
    const sofa = watchingAv(PAL)
      .press("pip-swap")
      .sees(/not fitted/);
    assert.deepEqual(
      sofa
        .press("menu")
        .choose("Picture-in")
        .entries()
        .map((row) => row.split(" ")[0]),
      ["Inset", "Frame"],
    );
    assert.ok(sofa.set.pip.frame);
    sofa.choose("Frame");
    assert.deepEqual([sofa.set.pip.insetVisible, sofa.set.pip.frame], [true, false]);
    assert.doesNotMatch(
      tunedSofa("m52727sp")
        .press("menu")
        .sees(/Options/).screen,
      /Picture-in/,
    );
  });

  for (const chip of CHIPS) {
    it(`changes source and swaps on an ${chip} board that wires them`, () => {
      const edit = (profile, chassis) => {
        delete profile.keys;
        delete chassis.keys;
        const freePin = chip === "la76850" ? 33 : 32;
        chassis.pip = {
          syncDetect: 37,
          killer: 38,
          ntscMode: 17,
          crystal443: 18,
          enable: 19,
          sourceSelect: freePin,
          swap: 12,
        };
        const line = (name) => [name, { pin: chassis.pip[name], activeLow: name === "syncDetect" }];
        profile.pip = Object.fromEntries(
          ["syncDetect", "killer", "ntscMode", "crystal443", "enable", "swap"].map(line),
        );
        profile.pip.sources = [{ name: "av" }, { name: "yc", select: { pin: chassis.pip.sourceSelect } }];
      };
      const sofa = tunedSofa(chip, { edit });
      const { set, rig } = sofa;
      const state = () => (set.advance(5000), [set.pip.insetVisible, set.pip.insetSource]);
      set.connect("av", NTSC);
      sofa.press("pip", "pip-source").sees(/Inset source +Y\/C/);
      assert.deepEqual(state(), [true, "yc"]);
      const stored = channels(rig);
      sofa.press("pip-source", "pip-swap");
      assert.deepEqual([...state(), set.pip.system], [true, "tuner", "NTSC"]);
      assert.deepEqual(channels(rig), stored, "the programme does not take the other picture's system");
      if (chip === "m52779sp") assert.equal(rig.ask("scan uk add").found, 0);
      sofa.press("programme-up");
      assert.deepEqual(state(), [true, "av"]);
      sofa.press("pip");
      assert.ok(!set.pip.insetVisible);
      assertUnharmed(rig);
    });
  }
});
