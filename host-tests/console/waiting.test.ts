import assert from "node:assert/strict";
import { assertUnharmed, get, makeRig, poweredRig } from "../support/rig.js";
import { type } from "./terminal.js";

describe("input that must wait", () => {
  it("is answered once the set has started, by a set that has its profile open", () => {
    const rig = makeRig();
    rig.plugIn();
    rig.set.unplug();
    rig.set.plugIn();
    assert.match(
      type(rig, "status\r"),
      /^# Jungle .*\r\n# the board profile is new.*\r\nstatus\r\nchip: m52779sp\r\n/,
    );
  });

  it("never finds the set between two profiles, wherever a load is cancelled", () => {
    const rig = makeRig();
    const { set } = rig;
    rig.plugIn();
    rig.ask("power off");
    const { profile } = rig.ask("board");
    for (let delayMs = 0; delayMs < 15; delayMs += 0.125) {
      const stepsBefore = set.flash.steps;
      rig.client.ask(`board load ${JSON.stringify({ ...profile, name: `After ${delayMs}` })}`).next();
      assert.ok(set.runUntil(() => set.flash.steps > stepsBefore, 1000));
      set.advance(delayMs);
      assert.match(type(rig, "\x03get tint\r", 1000), /value: 50/, `after ${delayMs} ms`);
    }
  });

  it("is taken in order behind a command that answers in steps", () => {
    const rig = poweredRig();
    const printed = type(rig, "try contrast 70\rrevert\rget contrast\r");
    assert.match(
      printed,
      /value: 70\r\n> revert\r\nok\r\n> get contrast\r\nname: contrast\r\nvalue: 50\r\n> $/,
    );
  });

  it("is dropped by Ctrl-C", () => {
    const rig = poweredRig();
    type(rig, `${"\r".repeat(1500)}try contrast 70\r\x03`, 2000);
    assert.equal(get(rig, "contrast"), 50);
    type(rig, `${"\r".repeat(1500)}try contrast 70\r`, 2000);
    assert.equal(get(rig, "contrast"), 70);
  });

  it("never runs a line that has lost some bytes, wherever the loss falls", () => {
    const rig = poweredRig();
    const tail = "x try contrast 7\r";
    // Enough to overflow just once, which happens at a different place in the last lines each time.
    for (let emptyLines = 4300; emptyLines < 5300; emptyLines += 37) {
      type(rig, `${"\r".repeat(emptyLines)}${tail.repeat(40)}`, 3500);
      assert.equal(get(rig, "contrast"), 50, `after ${emptyLines} lines`);
    }
    assertUnharmed(rig);
  });
});
