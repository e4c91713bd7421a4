import assert from "node:assert/strict";
import { loadStore } from "../../junglectl/simulation/store.js";
import { RECORD } from "../../modules/settings/settings.js";
import { SimulatedFlash } from "../../simulator/flash.js";
import { tunedSofa } from "../menu/sofa.js";
import { begin, channels } from "../support/rig.js";

const openProgramme = (sofa) => sofa.press("menu").choose("Tuning", "Edit programmes", "  1");

/** The owner's records as they are in flash, once the keys have been left alone. */
function savedAfter(act) {
  const sofa = tunedSofa();
  act(sofa);
  sofa.set.advance(1500);
  const store = loadStore(new SimulatedFlash(sofa.set.flash.bytes));
  return [RECORD.user, RECORD.programmes, RECORD.remote].map((key) =>
    Buffer.from(store.read(key) ?? []).toString("latin1"),
  );
}

describe("an operation, by keys and by the console", () => {
  let untouched;
  before(() => (untouched = savedAfter(() => {})));

  for (const [line, byKeys] of [
    ["programme 3", (sofa) => sofa.press("3")],
    ["input av", (sofa) => sofa.press("input")],
    ["picture vivid", (sofa) => sofa.press("picture")],
    ["set volume 31", (sofa) => sofa.press("volume-up")],
    ["tune 176250", (sofa) => sofa.press("menu").choose("Tuning", "Tune by hand", "Move by 1")],
    ["channel skip 1 on", (sofa) => openProgramme(sofa).choose("Skip")],
    ["channel move 1 2", (sofa) => openProgramme(sofa).choose("Number")],
    ["channel delete 1", (sofa) => openProgramme(sofa).choose("Delete", "Yes")],
    ["system none", (sofa) => openProgramme(sofa).goTo("Colour system").press("left")],
    ["system none;system auto", (sofa) => openProgramme(sofa).goTo("Colour system").press("left", "right")],
  ]) {
    it(`saves the same: ${line}`, () => {
      const byConsole = savedAfter(({ rig }) => line.split(";").forEach((each) => rig.ask(each)));
      assert.notDeepEqual(byConsole, untouched);
      assert.deepEqual(savedAfter(byKeys), byConsole);
    });
  }

  it("refuses a carrier beyond the tuner's range", () => {
    const sofa = tunedSofa();
    assert.throws(() => sofa.rig.ask("tune 40250"), /40250 kHz is outside the tuner's/);
    sofa.rig.ask("tune 48250");
    sofa
      .press("menu")
      .choose("Tuning", "Tune by hand")
      .press("left")
      .sees(/40250 kHz is outside/);
    assert.equal(sofa.rig.ask("status").pictureKHz, 48_250);
  });

  it("checks for the programme first, and then for a running scan", () => {
    const { rig } = tunedSofa();
    begin(rig, "scan sweep", 500);
    assert.throws(() => rig.ask("programme 9"), /there is no programme 9/);
    assert.equal(rig.ask("key 9").remark, "no programme 9");
    for (const number of [1, 2]) {
      assert.throws(() => rig.ask(`programme ${number}`), /a scan is running/);
      assert.match(rig.ask(`key ${number}`).remark, /a scan is running/);
    }
  });

  it("forces the colour of the chosen input, not of one that a menu has borrowed", () => {
    const sofa = tunedSofa();
    const { rig } = sofa;
    rig.ask("input yc");
    sofa.press("menu").sees(/MENU/);
    rig.ask("system NTSC-4.43");
    sofa.press("menu");
    const { inputs } = JSON.parse(
      rig
        .list("backup user")
        .rows.map(({ text }) => text)
        .join(""),
    );
    assert.deepEqual(
      [rig.ask("status").source, inputs.yc.colour, inputs.av.forced, channels(rig)[0].forced],
      ["yc", "NTSC-4.43", undefined, undefined],
    );
  });
});
