import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { readBackup, stageRestore } from "../../junglectl/link/backup.js";
import { Sofa } from "../menu/sofa.js";
import { useCommandLine } from "../support/cli.js";
import { assertUnharmed, CHIPS, get, NTSC, powerCycle, poweredRig } from "../support/rig.js";

/** A console on the AV input, with two presets that move it by 2 and by -3. */
function gamer(chip) {
  const rig = poweredRig(chip);
  rig.set.connect("av", NTSC);
  rig.ask("input av");
  const common = get(rig, "h-phase");
  for (const [name, steps] of [
    ["Mega Drive", 2],
    ["Saturn", -3],
  ]) {
    rig.ask(`set h-phase ${common + steps} input=av`);
    rig.ask(`preset save "${name}"`);
  }
  rig.ask("preset none");
  rig.set.advance(15_000);
  return { rig, sofa: new Sofa(rig), offset: () => rig.ask("get h-phase").inEffect - common };
}

describe("geometry presets", () => {
  for (const chip of CHIPS) {
    it(`on the ${chip} are stepped through by one key, by name, and the last stays`, () => {
      const { rig, sofa, offset } = gamer(chip);
      for (const [name, steps] of [
        ["Mega Drive", 2],
        ["Saturn", -3],
        ["None", 0],
        ["Mega Drive", 2],
      ]) {
        sofa.press("preset").sees(new RegExp(`Preset +${name}`));
        assert.equal(offset(), steps);
      }
      rig.set.advance(1500);
      powerCycle(rig);
      assert.equal(offset(), 2);
      assertUnharmed(rig);
    });

    it(`on the ${chip} are made in the Picture menu, with the front keys alone`, () => {
      const { rig, sofa, offset } = gamer(chip);
      sofa.byFrontKeys = true;
      sofa
        .press("menu")
        .choose("Picture", "Save as preset")
        .sees(/Move the picture first/);
      sofa
        .choose("H position")
        .press("menu")
        .choose("Save as preset")
        .sees(/PRESET 1/);
      sofa.press("menu").sees(/Saved as PRESET 1/);
      assert.equal(offset(), 1);
      powerCycle(rig);
      assert.deepEqual(rig.list("presets").rows.at(-1), {
        name: "PRESET 1",
        offsets: { 60: { "h-phase": 1 } },
        inputs: ["av"],
      });
    });
  }

  it("are recalled by each input, which follows when its preset is saved again", () => {
    const { rig } = gamer("m52779sp");
    const offsetOn = (input) =>
      get(rig, `h-phase input=${input} field-hz=60`) - get(rig, "h-phase field-hz=60");
    rig.ask("preset use saturn input=av");
    rig.ask("preset use saturn input=yc");
    rig.ask('preset use "Mega Drive" input=tuner');
    rig.ask("set h-phase -1 input=av");
    rig.ask("preset save SATURN input=av");
    assert.deepEqual(["av", "yc", "tuner"].map(offsetOn), [-4, -4, 2]);
    assert.deepEqual(
      rig.list("presets").rows.map(({ inputs }) => inputs),
      [["tuner"], ["av", "yc"]],
    );
  });

  it("set an input's own geometry aside and give it back, after a restore too", () => {
    const { rig, sofa, offset } = gamer("m52779sp");
    rig.ask("set h-phase +1 input=av");
    const seen = [1, 2, 3, 4, 5].map(() => (sofa.press("preset"), offset()));
    assert.deepEqual(seen, [0, 2, -3, 1, 0]);
    rig.ask("preset use Saturn");
    const { alignment } = rig.run(readBackup(rig.client));
    const other = poweredRig();
    other.run(stageRestore(other.client, { alignment }));
    other.ask("restore commit");
    assert.deepEqual(other.list("presets").rows, rig.list("presets").rows);
    other.ask("preset own input=av");
    assert.equal(get(other, "h-phase input=av field-hz=60") - get(other, "h-phase field-hz=60"), 1);
  });

  it("are never empty, and the refusal says where the offsets are", () => {
    const rig = poweredRig();
    assert.throws(() => rig.ask("preset save MD"), /tuner has no offsets.*no input has any/);
    rig.ask("try h-phase 11 input=av");
    assert.throws(() => rig.ask("preset save MD input=av"), /only tried/);
    rig.ask("save");
    assert.throws(() => rig.ask("preset save MD"), /these inputs have some: av/);
    assert.throws(() => rig.ask('preset put MD {"50":{"h-phase":0}}'), /moves nothing/);
    assert.deepEqual(rig.list("presets").rows, []);
  });
});

describe("junglectl preset", () => {
  const cli = useCommandLine();

  it("does as the manual's example says", () => {
    const manual = readFileSync(new URL("../../docs/alignment.md", import.meta.url), "utf8");
    const lines = [...manual.matchAll(/^junglectl ((?:set|preset) .*?) \.\.\./gm)].map(([, line]) => line);
    assert.ok(lines.length >= 4);
    for (const line of lines) {
      const words = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
      assert.equal(cli.run([...words, "--sim", "--flash", "tv.bin"]).stderr, "", line);
    }
    assert.deepEqual(cli.json("presets --sim --flash tv.bin").presets[0].inputs, ["av"]);
  });

  it("takes one preset to another set, whose alignment and other presets stay", () => {
    cli.run(
      "console --sim --flash a.bin",
      "set v-size 20\nset h-phase +2 input=av\npreset save MD input=av\n",
    );
    cli.run(
      "console --sim --flash b.bin",
      "set v-size 40\nset v-size -1 input=yc\npreset save SNES input=yc\n",
    );
    cli.json("preset export md md.json --sim --flash a.bin");
    assert.deepEqual(cli.json("preset import md.json --sim --flash b.bin").presets, [
      { name: "SNES", offsets: { 50: { "v-size": -1 } }, inputs: ["yc"] },
      { name: "MD", offsets: { 50: { "h-phase": 2 } } },
    ]);
    assert.equal(cli.json("get v-size --sim --flash b.bin").value, 40);
    cli.refuses("preset import md.json --sim --chip la76850", 1, /md.json: .*for an m52779sp/);
    cli.write("bad.json", readFileSync(cli.path("md.json"), "utf8").replace("h-phase", "h-faze"));
    cli.refuses("preset import bad.json --sim", 2, /bad.json: offsets.50: unknown control "h-faze"/);
    cli.refuses("preset export md a.bin --sim --flash a.bin", 2, /in use by this command/);
  });

  it("reads a file of version 1", () => {
    cli.write("old.json", readFileSync(new URL("../fixtures/preset-version-1.json", import.meta.url)));
    assert.deepEqual(cli.json("preset import old.json --sim").presets, [
      { name: "Mega Drive", offsets: { 50: { "h-phase": 3 }, 60: { "h-phase": 2, "v-size": -1 } } },
    ]);
  });
});
