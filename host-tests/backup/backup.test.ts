import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { partsOf, readBackup, stageRestore } from "../../junglectl/link/backup.js";
import { useCommandLine } from "../support/cli.js";
import { begin, CHIPS, isPhilips, makeRig, powerCycle, poweredRig } from "../support/rig.js";

function livedIn(chip) {
  const rig = poweredRig(chip);
  const lines = [
    "scan europe-west",
    'channel rename 2 "Télé"',
    "channel skip 3 on",
    "channel fine 4 -125",
    "set contrast 71",
    "set brightness 40 input=av",
    "set h-phase 5 field-hz=60",
    "set h-phase 9 input=av",
    "preset save Saturn input=av",
    "set mains-input av",
    "programme 2",
  ];
  for (const line of lines) rig.ask(line);
  return rig;
}

const backupOf = (rig) => rig.run(readBackup(rig.client));

describe("a restore", () => {
  for (const chip of CHIPS) {
    it(`makes a blank ${chip} controller the twin of the one backed up`, () => {
      const backup = backupOf(livedIn(chip));
      const blank = makeRig(chip, { profile: undefined });
      blank.plugIn();
      blank.run(stageRestore(blank.client, partsOf(backup)));
      blank.ask("restore commit");
      assert.deepEqual(backupOf(blank), backup);
      assert.deepEqual(blank.run(stageRestore(blank.client, partsOf(backup))).changes, []);
      assert.equal(powerCycle(blank).source, "av");
      assert.equal(blank.set.chip.functions().contrast, isPhilips(chip) ? 45 : 90);
    });
  }

  it("is all there or not there at all after a power cut", () => {
    const wanted = backupOf(livedIn("m52779sp"));
    wanted.board.name = "Another";
    const contents = ({ alignment, channels, user }) => [alignment, channels, user.controls];
    const outcomes = new Set();
    for (let steps = 0; steps < 4000; steps += 331) {
      const rig = poweredRig();
      const before = backupOf(rig);
      rig.run(stageRestore(rig.client, partsOf(wanted)));
      rig.set.flash.cutPowerAfter(steps);
      begin(rig, "restore commit", 1000);
      rig.set.flash.cutPowerAfter(Infinity);
      powerCycle(rig);
      const after = backupOf(rig);
      outcomes.add(after.board.name);
      assert.deepEqual(contents(after), contents(after.board.name === "Another" ? wanted : before));
    }
    assert.equal(outcomes.size, 2);
  });
});

describe("junglectl backup and restore", () => {
  const cli = useCommandLine();
  const bytes = (name) => readFileSync(cli.path(name));
  let backup;
  before(() => (backup = backupOf(livedIn("m52779sp"))));

  function writeEdited(edit) {
    const copy = structuredClone(backup);
    edit(copy);
    cli.write("edited.json", JSON.stringify(copy));
  }

  it("shows what changes, and takes only the parts asked for", () => {
    writeEdited(() => {});
    const { changes } = cli.json("restore edited.json --only user --dry-run --sim --flash tv.bin");
    assert.deepEqual(changes[0], { path: "user.controls.contrast", from: 50, to: 71 });
    assert.equal(cli.json("get contrast --sim --flash tv.bin").value, 50);
    cli.json("restore edited.json --only channels,alignment --yes --sim --flash tv.bin");
    assert.deepEqual(cli.json("backup out.json --only alignment,user,channels --sim --flash tv.bin").parts, [
      "alignment",
      "user",
      "channels",
    ]);
    const out = JSON.parse(bytes("out.json"));
    assert.deepEqual(
      [out.alignment, out.channels, out.user.controls.contrast, out.board],
      [backup.alignment, backup.channels, 50, undefined],
    );
  });

  it("warns of a value that it moves to a dangerous end", () => {
    writeEdited(({ alignment }) => {
      alignment.controls["cut-off-red"] = 255;
      alignment.geometry[60]["v-size"] = 0;
    });
    const { warnings } = cli.json("restore edited.json --yes --sim --flash tv.bin");
    assert.match(warnings.join("\n"), /^cut-off-red is 255 .*dangerous.*\nv-size is 0 .*dangerous.*$/);
    assert.deepEqual(cli.json("restore edited.json --dry-run --sim --flash tv.bin").warnings, []);
  });

  it("reads files as editors save them", () => {
    const text = JSON.stringify(backup, null, "\t").replaceAll("\n", "\r\n");
    for (const data of [
      `\ufeff${text}`,
      Buffer.from(`\ufeff${text}`, "utf16le"),
      Buffer.from(text, "utf16le").swap16(),
    ]) {
      cli.write("saved.json", data);
      const { changes } = cli.json("restore saved.json --only channels --sim");
      assert.equal(changes[1].to, "Télé");
    }
    cli.write("saved.json", Buffer.from(text, "latin1"));
    cli.refuses("restore saved.json --sim", 2, /saved.json: line \d+: .*save the file as UTF-8/);
  });

  it("refuses another chip's alignment, and takes the rest on request", () => {
    writeEdited(() => {});
    cli.refuses("restore edited.json --sim --chip la76850", 1, /of an m52779sp, and the set has an la76850/);
    cli.refuses("restore edited.json --only alignment --sim --chip la76850", 1, /alignment.chip: .*m52779sp/);
    assert.ok(
      cli
        .json("restore edited.json --only user,channels --sim --chip la76850")
        .skipped.includes("user.controls.tint"),
    );
  });

  it("validates everything before it changes anything", () => {
    cli.json("set contrast 12 --sim --flash tv.bin");
    const before = bytes("tv.bin");
    for (const [edit, message] of [
      [
        (copy) => (copy.alignment.geometry[60]["v-size"] = 64),
        /alignment.geometry.60.v-size: v-size takes .* 0 to 63/,
      ],
      [
        (copy) => (copy.user.controls.contast = 1),
        /user.controls: unknown control "contast"; did you mean contrast/,
      ],
      [(copy) => (copy.channels[5].soundKHz = 5000), /channels\[5\].soundKHz/],
      [(copy) => (copy.board.bus.sda = 36), /board.bus.sda: GPIO36 is input only/],
      [(copy) => (copy.version = 2), /version: 2 needs a newer junglectl/],
      [(copy) => (copy.format = "other"), /not a Jungle backup/],
      [(copy) => (copy.padding = "x".repeat(300_000)), /larger than the limit/],
    ]) {
      writeEdited(edit);
      cli.refuses("restore edited.json --yes --sim --flash tv.bin", 2, message);
    }
    cli.write("cut.json", JSON.stringify(backup, null, 2).slice(0, 900));
    cli.refuses("restore cut.json --sim --flash tv.bin", 2, /cut.json: .*not valid JSON/);
    cli.refuses("backup tv.bin --sim --flash tv.bin", 2, /in use/);
    assert.deepEqual(bytes("tv.bin"), before);
  });

  it("shows one moment, even if a control changes while it is being written", () => {
    const rig = poweredRig();
    for (let delayMs = 0; delayMs < 4; delayMs += 0.125) {
      rig.ask("try contrast 50");
      const pieces = [];
      const backup = rig.client.stream("backup user", ({ text }) => pieces.push(text));
      backup.next();
      rig.set.advance(delayMs);
      rig.client.ask("try contrast 77").next();
      rig.run(backup);
      rig.set.advance(50);
      const { inputs } = JSON.parse(pieces.join(""));
      assert.deepEqual(
        Object.values(inputs).flatMap(({ controls }) => Object.keys(controls)),
        [],
      );
    }
  });
});
