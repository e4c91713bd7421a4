import assert from "node:assert/strict";
import fc from "fast-check";
import { chipInfo } from "../../chips/catalogue/processors.js";
import { REMOTE_KEYS } from "../../simulator/remote.js";
import { assertUnharmed, CHIPS, get, powerCycle } from "../support/rig.js";
import { tunedSofa } from "./sofa.js";

function inService(chip) {
  return tunedSofa(chip)
    .press("menu", "7", "4", "5", "6")
    .sees(/SERVICE/);
}

describe("a service visit", () => {
  for (const chip of CHIPS) {
    it(`offers just what the ${chip} has, with undo and save`, () => {
      const sofa = inService(chip);
      const { rig } = sofa;
      const { controls } = chipInfo(chip);
      for (const [label, kind] of [
        ["Geometry", "geometry"],
        ["Alignment", "alignment"],
      ]) {
        sofa.choose(label).sees(/now \(saved\)/);
        assert.deepEqual(
          sofa.entries().map((row) => row.replace(/ +/, " ")),
          controls
            .filter((control) => control.kind === kind)
            .map(({ name, initial }) => `${name} ${initial} (${initial})`),
        );
        sofa.press("back");
      }
      const procedures = sofa
        .choose("Procedures")
        .sees(/guided/)
        .entries();
      assert.deepEqual(procedures.slice(procedures.indexOf("guided") + 1), rig.ask("procedures").procedures);

      const before = get(rig, "h-phase");
      sofa.press("back").choose("Geometry", "h-phase").press("right");
      sofa.sees(new RegExp(`h-phase +${before + 2} \\(${before}\\)`)).press("back", "back");
      sofa.choose("Undo").sees(/Undone: h-phase/);
      assert.equal(get(rig, "h-phase"), before);
      sofa.choose("Geometry", "h-phase").press("back", "back").choose("Save").sees(/Saved/);
      sofa
        .choose("Geometry", "h-phase")
        .press("back", "back", "back")
        .sees(/UNSAVED/)
        .choose("Discard");
      assert.equal(get(rig, "h-phase"), before + 1);
      powerCycle(rig);
      assert.equal(get(rig, "h-phase"), before + 1);
      assertUnharmed(rig);
    });
  }

  it("opens by the front keys, and shows the fault log", () => {
    const sofa = tunedSofa();
    sofa.set.setFault("xray", true);
    sofa.set.advance(500);
    sofa.set.setFault("xray", false);
    sofa.byFrontKeys = true;
    sofa.press("programme-up");
    assert.ok(!sofa.set.supplyOn, "only the power key starts a set that has tripped");
    sofa.press("power").set.runUntil(() => sofa.set.supplyOn, 30_000);
    sofa.set.advance(4500);
    sofa.press(
      "menu",
      "volume-down",
      "volume-down",
      "programme-up",
      "programme-down",
      "volume-down",
      "volume-down",
    );
    sofa
      .choose("Fault log")
      .sees(/xray +0 h x1/)
      .choose("xray")
      .sees(/X-ray protection/);
  });

  it("runs the geometry loop", () => {
    const sofa = inService("la76850");
    sofa.choose("Procedures", "geometry").sees(/Done and saved[^]*v-size=\d+/, 20_000);
    assertUnharmed(sofa.rig);
  });

  it("takes readings for the guided geometry, and puts the old values back if it is left", () => {
    const sofa = inService("m52300bsp");
    const before = get(sofa.rig, "h-phase");
    sofa.choose("Procedures", "guided").sees(/Show the overscan ruler/);
    sofa.press("menu").sees(/PROCEDURES/);
    assert.deepEqual([get(sofa.rig, "h-phase"), sofa.rig.ask("status").job], [before, undefined]);
    sofa
      .choose("guided")
      .sees(/overscan/)
      .choose("Left", "Left", "Left")
      .sees(/Left +3/)
      .choose("Continue");
    sofa.sees(/overscan/);
    assert.notEqual(get(sofa.rig, "h-phase"), before);
  });

  it("sets the cut-offs on the service line, with no letters on it", () => {
    const sofa = inService();
    const before = get(sofa.rig, "cut-off-green");
    sofa
      .choose("Procedures", "cut-off")
      .sees(/screen \(G2\)/)
      .press("ok", "down", "right", "right");
    assert.ok(sofa.set.chip.verticalStopped);
    assert.deepEqual(sofa.rig.list("screen").rows, []);
    sofa.press("ok").sees(/Done and saved/);
    assert.equal(get(sofa.rig, "cut-off-green"), before + 2);
    assertUnharmed(sofa.rig);
  });

  it("shows a chip's own pattern only while a control is moved, since it hides the menu", () => {
    const sofa = inService("la76850");
    sofa
      .choose("Procedures", "cross")
      .sees(/Move the cross/)
      .press("right");
    assert.equal(sofa.set.chip.functions().crossBlackWhite, 3);
    sofa
      .press("down")
      .sees(/>v-position/)
      .choose("Continue")
      .sees(/Done and saved/);
  });

  it("holds a known state until standby, without touching what is stored", () => {
    const sofa = inService();
    const { rig, set } = sofa;
    const standard = set.chip.functions().contrast;
    for (const line of ["set contrast 90", "set pip on", "sleep 1"]) rig.ask(line);
    sofa
      .choose("Known state")
      .press("back")
      .sees(/Known state/)
      .set.advance(61_000);
    assert.deepEqual(
      [set.chip.functions().contrast, set.pip.insetVisible, set.supplyOn],
      [standard, false, true],
    );
    sofa.press("power", "power").set.advance(30_000);
    assert.deepEqual([set.chip.functions().contrast > standard, set.pip.insetVisible], [true, true]);
  });

  for (const [seed, chip] of CHIPS.entries()) {
    it(`comes to no harm from keys pressed at random on the ${chip}`, () => {
      const { rig, set } = tunedSofa(chip);
      const often = fc.constantFrom("down", "down", "up", "right", "right", "ok", "left", "menu");
      const key = fc.oneof(
        { arbitrary: often, weight: 4 },
        { arbitrary: fc.constantFrom(...REMOTE_KEYS), weight: 1 },
      );
      for (const [index, name] of fc.sample(key, { numRuns: 600, seed }).entries()) {
        if (index === 300) ["power off", "power on", "key menu 7 4 5 6"].forEach((line) => rig.ask(line));
        set.pressRemote(name, index % 17 === 0 ? 800 : 0);
        set.advance(set.ir.idleAtMs - set.nowMs);
      }
      assertUnharmed(rig);
    });
  }
});
