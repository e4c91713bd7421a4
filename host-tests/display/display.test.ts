import assert from "node:assert/strict";
import { plain, wrap } from "../../modules/menu/lettering.js";
import { Sofa, tunedSofa } from "../menu/sofa.js";
import { assertUnharmed, CHIPS, makeRig, NTSC, PAL, powerCycle, poweredRig } from "../support/rig.js";

describe("the on-screen display", () => {
  it("uploads the font once, and after that only what differs", () => {
    const rig = poweredRig();
    const { osd } = rig.set;
    const first = osd.fontWrites;
    const font = osd.fontMemory.slice();
    assert.ok(first > 95);
    powerCycle(rig);
    assert.equal(osd.fontWrites, first);
    for (const glyph of [0x41, 0xfe]) osd.fontMemory[54 * glyph + 20] ^= 0x80;
    powerCycle(rig);
    assert.deepEqual([osd.fontWrites - first, osd.fontMemory, osd.misuse], [3, font, []]);
  });

  it("finishes an upload that a power cut has broken off", () => {
    const rig = makeRig();
    rig.plugIn();
    rig.client.ask("power on").next();
    assert.ok(rig.set.runUntil(() => rig.set.osd.fontWrites === 40, 4000));
    powerCycle(rig);
    new Sofa(rig).sees(/No programmes yet/);
  });

  it("draws letters upright and unmirrored, and no two alike", () => {
    const { osd } = poweredRig().set;
    const dots = (code) =>
      osd
        .glyphPixels(code)
        .map((pixel) => (pixel === "white" ? "#" : "."))
        .join("")
        .match(/.{12}/g);
    const letter = dots("L".charCodeAt(0));
    assert.deepEqual([letter[1], letter[14], letter[17]], [".##.........", ".##########.", "............"]);
    assert.equal(new Set(Array.from({ length: 95 }, (_, index) => dots(32 + index).join())).size, 95);
  });

  it("keeps inside the safe area of 16 rows at 50 Hz and 13 at 60 Hz", () => {
    const sofa = tunedSofa();
    sofa.press("input", "menu", "7", "4", "5", "6").choose("Alignment");
    for (const [signal, rows, lastRow] of [
      [PAL, 16, 13],
      [NTSC, 13, 11],
    ]) {
      sofa.set.connect("av", signal);
      sofa.set.advance(1500);
      const cells = sofa.set.osd.cells();
      const span = (name) => [Math.min, Math.max].map((pick) => pick(...cells.map((cell) => cell[name])));
      assert.deepEqual([sofa.set.osd.rows, span("row"), span("column")], [rows, [2, lastRow], [2, 27]]);
    }
  });

  it("follows the source's field rate by itself where the chip cannot tell", () => {
    const sofa = tunedSofa("m52300bsp").press("input", "menu");
    for (const signal of [PAL, NTSC, PAL]) {
      sofa.set.connect("av", signal);
      sofa.set.advance(1500);
      assert.deepEqual([sofa.set.osd.fieldHz, sofa.set.osd.visible], [signal.fieldHz, true]);
    }
  });

  it("is shifted as the profile asks", () => {
    const edit = ({ display }) => Object.assign(display, { rightPixels: 5, downLines: -3 });
    assert.deepEqual(poweredRig("m52779sp", { edit }).set.osd.offset, { right: 5, down: -3 });
  });

  it("clears what it showed before a restart that its supply has outlasted", () => {
    const sofa = tunedSofa("m52779sp", { edit: (_, chassis) => delete chassis.pins.supply });
    sofa.press("menu").sees(/Options/);
    sofa.set.restartController("power");
    sofa.sees(/PAL 4.43/, 30_000);
    assert.doesNotMatch(sofa.screen, /Options/);
  });

  it("sends only the cells that change", () => {
    const sofa = tunedSofa()
      .press("menu")
      .sees(/Options/);
    const before = sofa.set.osd.cellWrites;
    sofa.press("down").set.advance(3000);
    assert.equal(sofa.set.osd.cellWrites - before, 2);
  });

  for (const chip of CHIPS) {
    it(`is readable with no signal on the ${chip}, which does not take its sync for a station`, () => {
      const sofa = tunedSofa(chip);
      const { rig, set } = sofa;
      rig.ask("tune 300000");
      sofa.sees(/No signal/);
      for (let look = 0; look < 30; look++) {
        set.advance(100);
        assert.deepEqual([set.osd.ownRaster, rig.ask("status").locked, set.chip.muted], [true, false, true]);
      }
      assert.equal(rig.ask("programme 1").locked, true);
      assert.ok(!set.osd.ownRaster);
    });
  }

  it("leaves snow where the owner wants it, but still gives a menu a raster", () => {
    const sofa = new Sofa(poweredRig());
    sofa.rig.ask("set no-signal snow");
    sofa.set.advance(200);
    assert.ok(!sofa.set.osd.ownRaster);
    sofa.press("menu").sees(/Auto-tune/);
  });

  it("comes back after a flashover has reset it", () => {
    const sofa = tunedSofa().press("menu");
    sofa.set.osd.reset();
    sofa.sees(/MENU\n +>Picture/);
    assert.deepEqual([sofa.set.osd.misuse, sofa.set.osd.omissions], [[], []]);
  });

  it("has its pins let go whenever its supply is off, and is started in order each time", () => {
    const rig = makeRig();
    const { set } = rig;
    const { clock, dataOut, select } = set.chassis.osd;
    const stops = [() => rig.plugIn(), () => rig.ask("power off"), () => set.setFault("xray", true)];
    for (const stop of stops) {
      stop();
      set.advance(1000);
      assert.ok(!set.supplyOn && ![clock, dataOut, select].some((pin) => set.pins.isOpen(pin)));
      set.setFault("xray", false);
      rig.ask("power on");
      new Sofa(rig).press("menu").sees(/Auto-tune/);
    }
    assertUnharmed(rig);
  });

  for (const [what, edit] of [
    ["has none", (profile, chassis) => delete profile.display && delete chassis.osd],
    ["has one that does not answer", (_, chassis) => delete chassis.osd],
  ]) {
    it(`is not missed by a board that ${what}`, () => {
      const sofa = tunedSofa("m52779sp", { edit });
      const { rig, set } = sofa;
      sofa.press("menu", "programme-up");
      assert.deepEqual([rig.ask("status").programme, set.chip.blanked], [2, false]);
      rig.ask("set no-signal blank");
      rig.ask("tune 300000");
      set.advance(200);
      assert.ok(set.chip.blanked);
      sofa.press("1").set.advance(300);
      assert.ok(!set.chip.blanked);
      assertUnharmed(rig);
    });
  }

  it("shows any name as text", () => {
    const sofa = tunedSofa();
    sofa.rig.ask('channel rename 2 "<b>%s\\u00ff\\u00c9\\u0141\\ud83d\\udcfa"');
    sofa.press("2").sees(/2 {2}<b>%syEL\?/);
    assert.equal(plain("\x00\x01\n Мир Žš e\u0301"), "??? Mir Zs e");
    assert.deepEqual(
      wrap(`a ${"x".repeat(30)}`).map((row) => row.trimEnd()),
      ["a", "x".repeat(26), "xxxx"],
    );
  });
});
