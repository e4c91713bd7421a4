import assert from "node:assert/strict";
import { chipInfo } from "../../chips/catalogue/processors.js";
import {
  assertUnharmed,
  channels,
  CHIPS,
  get,
  NTSC,
  PAL,
  powerCycle,
  poweredRig,
  station,
} from "../support/rig.js";
import { Sofa, STATIONS, tunedSofa } from "./sofa.js";

const status = ({ rig }) => rig.ask("status");

describe("first set-up", () => {
  for (const chip of CHIPS) {
    it(`offers region and auto-tune on the ${chip}, by the front keys alone`, () => {
      const american = chip === "m52300bsp";
      const stations = american ? [station(175_250, { ...NTSC, soundKHz: 4500 })] : STATIONS;
      const sofa = new Sofa(poweredRig(chip, { stations }));
      sofa.byFrontKeys = true;
      sofa.sees(/No signal[^]*No programmes yet/);
      assert.ok(!sofa.set.chip.blanked);
      sofa.press("menu").sees(american ? /Region +US broadcast/ : /Region +Europe west/);
      sofa.choose("Auto-tune").sees(/[1-9]\d%\n +█+·+\n.* MHz +Found \d/, 20_000);
      assert.ok(sofa.set.chip.muted);
      sofa
        .sees(new RegExp(`Found ${stations.length} programme`), 30_000)
        .sees(american ? /1 {2}7/ : /1 {2}E5/);
      assert.deepEqual(
        channels(sofa.rig).map(({ pictureKHz, fieldHz }) => [pictureKHz, fieldHz]),
        stations.map(({ pictureKHz, fieldHz }) => [pictureKHz, american ? null : fieldHz]),
      );
      sofa.set.advance(5000);
      assert.equal(sofa.screen.trim(), "");
      assertUnharmed(sofa.rig);
    });
  }

  for (const [chip, slowdown] of [
    ["m52779sp", 1],
    ["m52727sp", 4],
    ["la76850", 4],
  ]) {
    it(`finds what the console finds while the display makes sync, on the ${chip} with delays x${slowdown}`, () => {
      const [byMenu, byConsole] = [1, 2].map(() => poweredRig(chip, { slowdown }));
      byConsole.ask("scan europe-west");
      new Sofa(byMenu)
        .press("menu")
        .choose("Auto-tune")
        .sees(/Found \d+ programmes/, 120_000);
      const systems = (rig) =>
        channels(rig).map(({ name, colour, fieldHz, soundKHz }) => [name, colour, fieldHz, soundKHz]);
      assert.deepEqual(systems(byMenu), systems(byConsole));
    });
  }

  it("lets every key work while the offer stands, and takes it off a picture", () => {
    const sofa = new Sofa(poweredRig());
    sofa.set.connect("av", PAL);
    sofa
      .press("volume-up")
      .sees(/Volume +31/)
      .press("input")
      .sees(/AV\n +PAL 4.43/);
    sofa.set.advance(5000);
    assert.equal(sofa.screen.trim(), "");
  });

  it("keeps the list when auto-tune is stopped", () => {
    const sofa = tunedSofa();
    sofa
      .press("menu")
      .choose("Tuning", "Auto-tune")
      .sees(/replaces the stored/)
      .choose("Yes")
      .sees(/Found 1/, 20_000);
    sofa.press("menu").sees(/TUNING/);
    assert.deepEqual(
      [channels(sofa.rig).length, status(sofa).job, status(sofa).locked],
      [3, undefined, true],
    );
  });
});

const SOFT_STOP_MS = 200;

describe("an evening's viewing", () => {
  for (const chip of CHIPS) {
    it(`goes by the remote on the ${chip}`, () => {
      const sofa = tunedSofa(chip);
      const { rig, set } = sofa;
      const { controls, abilities } = chipInfo(chip);
      sofa
        .press("programme-up")
        .sees(abilities.colourSystems.length ? /2 {2}Two\n +PAL 4.43 {2}50 Hz/ : /2 {2}Two/);
      sofa
        .press("3")
        .sees(/3 {2}Three/, 3000)
        .press("previous")
        .sees(/2 {2}Two/)
        .press("9")
        // An American set has a channel of that number.
        .sees(chip === "m52300bsp" ? /187.25 MHz/ : /No programme 9/)
        .press("2");
      sofa.sees(/2 {2}Two/, 3000);
      sofa.press("mute").sees(/Mute/);
      assert.ok(set.chip.muted);
      sofa
        .press("volume-up")
        .sees(controls.some(({ name }) => name === "volume") ? /Volume +31/ : /not fitted/);
      assert.ok(!set.chip.muted);

      set.connect("av", NTSC);
      sofa
        .press("input")
        .sees(/AV/)
        .press("picture")
        .sees(/Picture +Vivid/);
      assert.equal(set.osd.text().length, 13);
      sofa
        .press("menu")
        .choose("Picture")
        .sees(/Preset +Vivid/);
      const offered = sofa.entries().map((row) =>
        row
          .replace(/ +\S+$/, "")
          .toLowerCase()
          .replaceAll(" ", "-"),
      );
      const declared = controls.filter(({ kind, name }) => /picture|option/.test(kind) && name !== "volume");
      assert.deepEqual(
        offered.slice(
          1,
          offered.findIndex((name) => name === "colour-system" || name === "field-rate"),
        ),
        declared.map(({ name }) => name),
      );
      const contrast = set.chip.functions().contrast;
      sofa
        .goTo("Contrast")
        .press("left", "left")
        .sees(/^\s+Contrast +73\n +█+·+\s*$/);
      assert.ok(set.chip.functions().contrast < contrast);
      sofa.press("back", "back", "back", "picture", "picture", "picture", "picture", "picture");
      sofa
        .sees(/Picture +Personal/)
        .press("programme-up")
        .sees(/2 {2}Two/);

      sofa.press("power").set.advance(SOFT_STOP_MS);
      assert.ok(!set.supplyOn);
      sofa
        .press("3")
        .sees(/3 {2}Three/, 30_000)
        .set.advance(1500);
      powerCycle(rig);
      assert.deepEqual(
        [get(rig, "contrast input=av"), get(rig, "contrast input=tuner"), status(sofa).programme],
        [73, 50, 3],
      );
      assertUnharmed(rig);
    });
  }

  it("makes one save of a held volume key, soon after its release", () => {
    const { rig, set } = tunedSofa();
    set.advance(6000);
    const before = set.flash.bytes.slice();
    set.pressRemote("volume-up", 6000);
    set.advance(6100);
    assert.deepEqual(set.flash.bytes, before);
    set.advance(1200);
    const saved = set.flash.bytes.slice();
    const copies = (bytes) => Buffer.from(bytes).toString("latin1").split('"volume"').length - 1;
    assert.deepEqual([copies(before), copies(saved)], [0, 2], "one save, in both halves of the partition");
    set.advance(5000);
    assert.deepEqual(set.flash.bytes, saved);
    powerCycle(rig);
    assert.equal(get(rig, "volume"), 100);
  });

  it("holds the volume under its maximum on every path", () => {
    const sofa = tunedSofa();
    const { rig } = sofa;
    rig.ask("set max-volume 20");
    sofa.hold("volume-up", 1000);
    sofa.sees(/Volume +20/);
    assert.equal(sofa.set.chip.functions().volume, 25);
    assert.throws(() => rig.ask("set volume 21"), /max-volume holds the volume to 20/);
    rig.ask("set max-volume 100");
    assert.equal(get(rig, "volume"), 20);
  });

  it("waits for a second digit only where there can be one", () => {
    const sofa = tunedSofa();
    for (let number = 4; number <= 12; number++) {
      sofa.rig.ask("tune 175250");
      sofa.rig.ask(`channel store P${number}`);
    }
    sofa
      .press("2")
      .sees(/2 {2}Two/, 300)
      .press("1")
      .sees(/Programme 1-/)
      .press("1")
      .sees(/11 {2}P11/);
    sofa.press("1").sees(/ 1 {2}One/, 2500);
  });

  it("goes to standby by the sleep timer, with a warning", () => {
    const sofa = tunedSofa();
    sofa.press("sleep", "sleep").sees(/Sleep timer +30 min/);
    assert.deepEqual(sofa.rig.ask("sleep 2"), { minutes: 2 });
    sofa.set.advance(62_000);
    sofa.sees(/standby soon/).set.advance(60_000);
    assert.deepEqual([status(sofa).power, sofa.rig.ask("sleep")], ["standby", { minutes: 0 }]);
  });

  for (const chip of CHIPS) {
    it(`closes the ${chip}'s menu when it is switched off, however soon it is switched on again`, () => {
      const sofa = new Sofa(poweredRig(chip));
      sofa
        .press("menu")
        .sees(/SET-UP/, 30_000)
        .press("power");
      sofa.rig.ask("power on");
      sofa.set.advance(1000);
      assert.doesNotMatch(sofa.screen, /SET-UP/);
    });
  }

  it("renames, moves, skips, fine-tunes and deletes programmes by the front keys", () => {
    const sofa = tunedSofa();
    sofa.byFrontKeys = true;
    sofa
      .press("menu")
      .choose("Tuning", "Edit programmes")
      .sees(/3 Three/)
      .choose("  2 Two")
      .sees(/Name +Two/);
    sofa.choose("Name").press("programme-up", "volume-up", "programme-down").sees(/UVo/).press("menu");
    sofa
      .choose("Number", "Skip", "Fine tuning")
      .sees(/\+62 kHz/)
      .press("menu", "menu")
      .sees(/3 UVo +skip/);
    sofa
      .choose("  1 One", "Delete")
      .sees(/Delete One/)
      .choose("Yes")
      .sees(/1 Three/);
    sofa
      .press("menu")
      .choose("Tune by hand", "Move by 0.25")
      .sees(/511.50 MHz/)
      .choose("Store")
      .sees(/Stored/);
    sofa.set.advance(1500);
    powerCycle(sofa.rig);
    assert.deepEqual(
      channels(sofa.rig).map(({ name, skip, fineKHz }) => [name, skip, fineKHz]),
      [
        ["Three", undefined, undefined],
        ["UVo", true, 62],
        ["511.50 MHz", undefined, undefined],
      ],
    );
  });

  it("changes sound and options in the menus, which close by themselves", () => {
    const sofa = tunedSofa();
    sofa
      .press("menu")
      .sees(/MENU/)
      .choose("Sound")
      .goTo("Maximum")
      .press("left")
      .sees(/Maximum volume +99/);
    sofa
      .press("back")
      .choose("Options", "When plugged in")
      .sees(/When plugged in +Standby/);
    sofa
      .choose("Reset settings")
      .sees(/ARE YOU SURE/)
      .choose("Yes")
      .sees(/defaults are back/);
    assert.equal(get(sofa.rig, "max-volume"), 100);
    sofa.set.advance(61_000);
    assert.equal(sofa.screen.trim(), "");
  });

  it("borrows a composite input for a menu over Y/C, and adjusts Y/C", () => {
    const sofa = tunedSofa();
    sofa.set.connect("yc", PAL);
    sofa
      .press("input", "input", "menu")
      .sees(/Input +Y\/C/)
      .choose("Picture", "Contrast");
    assert.deepEqual([sofa.set.chip.input, get(sofa.rig, "contrast input=yc")], ["yc", 51]);
    sofa
      .press("back")
      .sees(/Contrast +51/)
      .press("back", "back");
    assert.deepEqual([sofa.set.chip.input, status(sofa).locked], ["yc", true]);
  });

  it("offers the menus on the console of a board with no remote, keys or display", () => {
    const edit = (profile) => ["ir", "keys", "display"].forEach((name) => delete profile[name]);
    const { rig } = tunedSofa("m52727sp", { edit });
    rig.ask("key menu ok down right");
    assert.match(
      rig
        .list("screen")
        .rows.map(({ text }) => text)
        .join("\n"),
      /Contrast +51\n#+\.+$/,
    );
    assert.deepEqual(rig.ask("picture film"), { input: "tuner", preset: "film" });
    rig.ask("picture personal");
    assert.equal(get(rig, "contrast input=tuner"), 51);
    assert.equal(rig.ask("programme previous").programme, 3);
    assert.throws(() => rig.ask("key mute mneu"), /unknown key "mneu"/);
    assert.throws(() => rig.ask("remote learn"), /no infrared receiver/);
    assert.equal(rig.ask("status").muted, false);
  });
});
