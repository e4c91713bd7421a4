import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  assertUnharmed,
  CHIPS,
  cutMains,
  follow,
  get,
  logOf,
  makeRig,
  PAL,
  poweredRig,
} from "../support/rig.js";

const comesOn = ({ set }, withinMs = 40_000) => set.runUntil(() => set.supplyOn, withinMs);

describe("the mains and the reset pin", () => {
  for (const chip of CHIPS) {
    it(`leave the ${chip}'s set in standby if it was there, and bring it back if it was on`, () => {
      const rig = poweredRig(chip);
      cutMains(rig);
      assert.equal(comesOn(rig), true);
      rig.ask("power on");
      rig.ask("power off");
      rig.set.restartController("power");
      assert.equal(comesOn(rig, 130_000), false);
      assertUnharmed(rig);
    });

    it(`close the ${chip}'s relay twice at most in thirty resets, and the log says why`, () => {
      const rig = poweredRig(chip);
      rig.ask("set mains-return on");
      let closings = 0;
      for (let reset = 0; reset < 30; reset++) {
        rig.set.restartController("power");
        closings += follow(rig, 2000, () => rig.set.supplyOn).filter(({ value }) => value).length;
      }
      assert.ok(closings <= 2, `${closings} closings`);
      assert.match(logOf(rig).find(({ code }) => code === "starts").detail, /relay rests/);
      assert.equal(comesOn(rig, 100_000), true);
    });
  }

  it("still switch on a set that release 0.1.0 stored", () => {
    const flash = new Uint8Array(readFileSync(new URL("../fixtures/flash-format-1.bin", import.meta.url)));
    const rig = makeRig("m52779sp", { flash });
    rig.plugIn();
    const wish = get(rig, "mains-return");
    cutMains(rig);
    assert.deepEqual([wish, get(rig, "mains-return"), comesOn(rig)], ["on", "on", true]);
  });

  const dyingSupplies = {
    "three brown-outs"({ set }) {
      for (let count = 0; count < 3; count++) {
        set.restartController("brownout");
        set.advance(300);
      }
    },
    "a supply failure"({ set }) {
      set.setFault("supplyFailure", true);
      set.advance(2000);
    },
  };
  for (const [name, die] of Object.entries(dyingSupplies)) {
    for (const wish of ["on", "last"]) {
      it(`honour mains-return ${wish} after ${name}, once the supply has been steady for a minute`, () => {
        const rig = poweredRig();
        rig.ask(`set mains-return ${wish}`);
        rig.set.advance(70_000);
        die(rig);
        rig.set.unplug();
        rig.set.setFault("supplyFailure", false);
        rig.set.advance(60_000);
        rig.set.plugIn();
        assert.deepEqual([comesOn(rig, 55_000), comesOn(rig, 40_000)], [false, true]);
        rig.set.advance(70_000);
        cutMains(rig);
        assert.equal(comesOn(rig, 30_000), true);
      });
    }
  }

  it("wait for a person after any other trip", () => {
    const rig = poweredRig();
    rig.ask("set mains-return on");
    rig.set.setFault("xray", true);
    rig.set.advance(500);
    rig.set.setFault("xray", false);
    cutMains(rig);
    assert.equal(comesOn(rig, 200_000), false);
  });
});

describe("a change that trips the protection", () => {
  function trip({ set }, fault) {
    set.setFault(fault, true);
    assert.ok(set.runUntil(() => !set.supplyOn, 3000));
    set.setFault(fault, false);
    set.advance(500);
  }

  for (const [chip, fault, line, name] of [
    ["la76850", "beamCurrent", "set brightness 95", "brightness"],
    ["la76850", "beamCurrent", "picture vivid", "contrast"],
    ["m52779sp", "xray", "align previous", "v-size"],
    ["m52779sp", "xray", "set v-size 60", "v-size"],
    ["m52727sp", "verticalFailure", "set contrast 99 input=tuner", "contrast"],
    ["m52300bsp", "xray", "set h-phase 2", "h-phase"],
  ]) {
    it(`is taken back on the ${chip}, in flash too: ${line}`, () => {
      const rig = poweredRig(chip);
      if (line === "align previous") rig.ask("set v-size 20");
      rig.set.advance(12_000);
      const before = rig.ask(`get ${name}`).inEffect;
      rig.ask(line);
      assert.notEqual(rig.ask(`get ${name}`).inEffect, before);
      trip(rig, fault);
      cutMains(rig);
      rig.ask("power on");
      assert.equal(rig.ask(`get ${name}`).inEffect, before);
      assert.match(logOf(rig).find(({ code }) => code === "change").detail, new RegExp(name));
    });
  }

  it("is not one that was made long before", () => {
    const rig = poweredRig("la76850");
    rig.ask("set brightness 95");
    rig.set.advance(30_000);
    trip(rig, "beamCurrent");
    assert.equal(get(rig, "brightness"), 95);
  });
});

describe("standby without a signal", () => {
  const presses = {
    remote: ({ set }) => set.pressRemote("volume-up"),
    console: (rig) => rig.ask("key info"),
    "front panel"({ set }) {
      set.frontPanel.press("volume-down");
      set.advance(150);
      set.frontPanel.release();
    },
  };
  for (const [name, press] of Object.entries(presses)) {
    it(`waits afresh after a key of the ${name}`, () => {
      const rig = poweredRig();
      rig.set.connect("yc", PAL);
      rig.ask("set no-signal-minutes 1");
      rig.ask("input av");
      for (let count = 0; count < 3; count++) {
        rig.set.advance(40_000);
        press(rig);
      }
      assert.deepEqual([rig.set.supplyOn, rig.set.runUntil(() => !rig.set.supplyOn, 62_000)], [true, true]);
    });
  }
});
