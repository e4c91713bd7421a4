import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { NEC_REPEAT_US, remoteFrameUs } from "../../simulator/remote.js";
import { Sofa, tunedSofa } from "../menu/sofa.js";
import { useCommandLine } from "../support/cli.js";
import { assertUnharmed, begin, CHIPS, get, makeRig, powerCycle, poweredRig } from "../support/rig.js";
import { ENCODERS, FOREIGN } from "./frames.js";

const isMuted = (rig) => rig.ask("status").muted;

describe("teaching a remote", () => {
  for (const chip of CHIPS) {
    it(`works from the front panel alone on the ${chip}, and outlasts a power cut`, () => {
      const sofa = tunedSofa(chip);
      const sony = (command) => sofa.send(ENCODERS["SIRC-12"](1, command), 3);
      sofa.byFrontKeys = true;
      sofa
        .press("menu")
        .choose("Remote controls", "Teach a remote")
        .sees(/Press: POWER/);
      sony(21);
      sofa.sees(/Press: VOLUME UP/);
      sony(21);
      sofa
        .sees(/That is power/)
        .press("programme-up", "programme-up")
        .sees(/Press: PROGRAMME UP/);
      sony(16);
      sofa.press("menu").sees(/The remote is stored/);

      powerCycle(sofa.rig);
      sony(16);
      sofa.sees(/2 {2}Two/);
      sofa.byFrontKeys = false;
      sofa.press("programme-up").sees(/3 {2}Three/);
      sony(21);
      assert.ok(!sofa.set.supplyOn);
      assertUnharmed(sofa.rig);
    });
  }

  it("starts by holding MENU, and shows on the LED, with no display", () => {
    const edit = (profile, chassis) => delete profile.display && delete chassis.osd;
    const sofa = new Sofa(poweredRig("m52779sp", { edit }));
    sofa.byFrontKeys = true;
    sofa.hold("menu", 3500);
    assert.ok(sofa.set.ledOn);
    sofa.send(ENCODERS.Samsung32(7, 2), 2, 108);
    assert.ok(!sofa.set.ledOn);
    sofa.press("menu");
    assert.deepEqual(sofa.rig.list("remotes").rows, [
      { remote: "Remote 1", key: "power", code: "Samsung32 7 2" },
    ]);
  });

  it("keeps several over serial, of known and unknown protocols", () => {
    const sofa = tunedSofa();
    const { rig } = sofa;
    const presses = {
      philips: [ENCODERS["RC-6"](0, 13)],
      jvc: [FOREIGN.jvc(28), FOREIGN.jvc(28)],
      toggling: [0, 1, 0, 1].map((toggle) => FOREIGN.rc6Mode6(14, toggle)),
    };
    for (const [name, frames] of Object.entries(presses)) {
      const lesson = begin(rig, `remote learn ${name} mute`, 100);
      for (const frame of frames) sofa.send(frame, 3, 110);
      assert.deepEqual(lesson.finish(), { name, keys: ["mute"] });
      assert.equal(isMuted(rig), false, "the press that was taught does not act");
    }
    powerCycle(rig);
    for (const frame of Object.values(presses).flat()) {
      const before = isMuted(rig);
      sofa.send(frame, 3, 110);
      assert.equal(isMuted(rig), !before);
    }
    const before = isMuted(rig);
    sofa.send(FOREIGN.jvc(29), 1, 110);
    rig.ask("remote forget PHILIPS");
    sofa.send(presses.philips[0]);
    assert.equal(isMuted(rig), before);
  });

  it("learns nothing from noise, and writes nothing when it fails", () => {
    const sofa = new Sofa(poweredRig());
    const before = sofa.set.flash.bytes.slice();
    const lesson = begin(sofa.rig, "remote learn", 100);
    for (const command of [1, 2, 3]) sofa.send(ENCODERS.NEC(4, command).slice(0, 21 + 2 * command), 1, 110);
    for (let press = 0; press < 2; press++) sofa.send(new Array(31).fill(700), 1, 110);
    assert.throws(() => lesson.finish(), /no key was heard/);
    assert.throws(() => sofa.rig.ask("remote set tv mute RC-5 40 1"), /address of RC-5 .* 0 to 31/);
    assert.throws(() => sofa.rig.ask("remote forget tv"), /unknown remote/);
    sofa.set.advance(2000);
    assert.deepEqual(sofa.set.flash.bytes, before);
  });

  it("refuses a fifth remote, and moves a code that is taught again", () => {
    const rig = poweredRig();
    for (const number of [1, 2, 3, 4]) rig.ask(`remote set r${number} mute NEC 1 ${number}`);
    assert.throws(() => rig.ask("remote learn r5"), /keeps 4 remotes/);
    rig.ask("remote set r1 power nec 1 0x2");
    const keys = rig.list("remotes").rows.map(({ remote, key }) => `${remote} ${key}`);
    assert.deepEqual(keys, ["r1 power", "r1 mute", "r4 mute", "r3 mute"]);
  });
});

describe("presses and repeats", () => {
  it("tells a new press from a held key by the toggle bit", () => {
    const sofa = new Sofa(poweredRig());
    sofa.rig.ask("remote set tv volume-up RC-5 0 16");
    const send = (...toggles) => {
      for (const toggle of toggles)
        sofa.set.ir.send(sofa.set.chassis.pins.ir, [...ENCODERS["RC-5"](0, 16, toggle), 90_000]);
      sofa.set.advance(1500);
      return get(sofa.rig, "volume");
    };
    assert.deepEqual([send(0, 0, 0), send(1, 0, 1)], [31, 34]);
  });

  it("acts on SIRC only at the second equal frame", () => {
    const sofa = new Sofa(poweredRig());
    sofa.rig.ask("remote set tv mute SIRC-12 1 20");
    const long = ENCODERS["SIRC-20"](0x101, 20);
    sofa.set.ir.send(sofa.set.chassis.pins.ir, [...long.slice(0, 25), 25_000]);
    sofa.send(long, 2);
    assert.equal(isMuted(sofa.rig), false);
    sofa.send(ENCODERS["SIRC-12"](1, 20), 30);
    assert.equal(isMuted(sofa.rig), true);
  });

  it("honours an NEC repeat only after its own frame, and never repeats power", () => {
    const sofa = new Sofa(poweredRig());
    sofa.press("volume-up").set.advance(300);
    sofa.send(NEC_REPEAT_US, 10, 108);
    sofa.set.ir.send(sofa.set.chassis.pins.ir, [
      ...remoteFrameUs("volume-up"),
      40_000,
      ...remoteFrameUs("mute").slice(0, 41),
      40_000,
    ]);
    sofa.send(NEC_REPEAT_US, 10, 108);
    assert.equal(get(sofa.rig, "volume"), 32);
    sofa.hold("power", 2000);
    assert.equal(sofa.rig.ask("status").power, "standby");
  });

  for (const chip of ["m52779sp", "m52300bsp"]) {
    it(`counts each press of a bouncing front key once on the ${chip}, and repeats a held one`, () => {
      const sofa = tunedSofa(chip);
      sofa.byFrontKeys = true;
      sofa.press("menu").choose("Picture").goTo("Contrast");
      for (let press = 0; press < 20; press++) sofa.press("volume-down");
      assert.equal(get(sofa.rig, "contrast input=tuner"), 30);
      sofa.hold("volume-up", 1500);
      assert.ok(get(sofa.rig, "contrast input=tuner") > 50);
    });
  }

  it("ignores a front key that is jammed from the start", () => {
    const rig = makeRig();
    rig.set.frontPanel.press("volume-up");
    rig.powerUp();
    rig.set.advance(2000);
    assert.equal(get(rig, "volume"), 30);
  });
});

describe("remotes in a backup", () => {
  const cli = useCommandLine();

  it("go from set to set, and a wrong code is named", () => {
    cli.json("remote set Sony power SIRC-12 1 21 --sim --flash a.bin");
    cli.json("backup set.json --sim --flash a.bin");
    cli.json("restore set.json --sim --flash b.bin");
    assert.deepEqual(cli.json("remotes --sim --flash b.bin").keys, [
      { remote: "Sony", key: "power", code: "SIRC-12 1 21" },
    ]);
    cli.write(
      "bad.json",
      readFileSync(cli.path("set.json"), "utf8").replace("SIRC-12 1 21", "SIRC-12 1 200"),
    );
    cli.refuses("restore bad.json --sim", 2, /remote\.remotes\[0\]\.keys\.power: the command of SIRC-12/);
  });
});
