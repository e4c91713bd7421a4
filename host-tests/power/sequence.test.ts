import assert from "node:assert/strict";
import { assertUnharmed, begin, CHIPS, PAL, poweredRig } from "../support/rig.js";

/** The order in which things change, for as long as `forMs`. */
function changes({ set }, forMs) {
  const state = () => ({
    supply: set.supplyOn,
    degauss: set.degaussOn,
    line: set.chip.fullyWritten && set.chip.lineDrive,
    picture: set.chip.fullyWritten && !set.chip.blanked,
  });
  const seen = [];
  let last = state();
  const look = () => {
    const now = state();
    for (const name of Object.keys(now))
      if (now[name] !== last[name]) seen.push(`${name} ${now[name] ? "on" : "off"}`);
    last = now;
  };
  set.runUntil(() => void look(), forMs);
  return seen;
}

function afterMainsReturn(rig) {
  rig.set.unplug();
  rig.set.plugIn();
  rig.set.advance(30_000);
  return rig.ask("status");
}

describe("power", () => {
  for (const chip of CHIPS) {
    it(`goes off and on in a safe order on the ${chip}`, () => {
      const rig = poweredRig(chip);
      // A Philips chip stays dark until its black-current loop has settled.
      rig.set.runUntil(() => !rig.set.chip.blanked, 10_000);
      begin(rig, "power off", 0);
      assert.deepEqual(changes(rig, 500), ["picture off", "line off", "supply off"]);
      assert.equal(rig.set.ledOn, true);
      begin(rig, "power on", 0);
      assert.deepEqual(changes(rig, 30_000), [
        "supply on",
        "degauss on",
        "line on",
        "degauss off",
        "picture on",
      ]);
      assertUnharmed(rig);
    });
  }

  it("passes through every state, and can turn round in any of them", () => {
    const rig = poweredRig();
    const states = [];
    for (const [line, waitsMs] of [
      ["power off", [10, 26_000]],
      ["power on", [0, 200, 4500]],
    ]) {
      begin(rig, line, 2);
      for (const waitMs of waitsMs) states.push((rig.set.advance(waitMs), rig.ask("status").power));
    }
    assert.deepEqual(states, ["stop", "standby", "start", "warm-up", "on"]);
    for (const afterMs of [5, 60, 500]) {
      begin(rig, "power off", afterMs);
      begin(rig, "power on", afterMs);
      assert.equal(rig.ask("power off").power, "standby");
      assert.deepEqual(
        [rig.set.supplyOn, rig.set.degaussOn, rig.ask("power on").power],
        [false, false, "on"],
      );
    }
    assertUnharmed(rig);
  });

  it("never leaves a warm tube on random registers, when stopped in the start or started during an erase", () => {
    const rig = poweredRig();
    rig.set.advance(3000);
    rig.ask("power off");
    begin(rig, "power on", 10);
    rig.ask("power off");
    rig.set.unplug();
    rig.set.flash.bytes.fill(0, 0, 16);
    rig.powerUp();
    assertUnharmed(rig);
  });

  it("does as the owner chose when the mains comes back", () => {
    const rig = poweredRig();
    assert.equal(afterMainsReturn(rig).power, "on");
    rig.ask("set mains-return last");
    rig.ask("set mains-input yc");
    assert.deepEqual([afterMainsReturn(rig).power, rig.set.chip.input], ["on", "yc"]);
    rig.ask("power off");
    assert.equal(afterMainsReturn(rig).power, "standby");
    rig.ask("power on");
    rig.ask("set mains-return standby");
    assert.deepEqual([afterMainsReturn(rig).power, rig.set.supplyOn], ["standby", false]);
  });

  it("goes to standby after the set time with no signal, and only then", () => {
    const rig = poweredRig();
    rig.set.connect("av", PAL);
    rig.ask("input av");
    rig.ask("set no-signal-minutes 2");
    rig.set.advance(200_000);
    rig.set.connect("av", null);
    rig.set.advance(119_000);
    assert.equal(rig.set.supplyOn, true);
    rig.set.advance(2000);
    assert.equal(rig.ask("status").power, "standby");
  });

  it("counts run hours, and keeps them", () => {
    const rig = poweredRig();
    rig.ask("set no-signal-minutes 0");
    rig.set.advance(13 * 60_000);
    rig.ask("power off");
    afterMainsReturn(rig);
    assert.equal(rig.list("log").summary.runHours, 0.2);
  });
});
