import assert from "node:assert/strict";
import { begin, get, NTSC, powerCycle, poweredRig, recordBus } from "../support/rig.js";

describe("working on the alignment", () => {
  it("stays in RAM until saved, with undo", () => {
    const rig = poweredRig();
    for (const line of ["try v-size 40", "try v-size 41", "try h-phase 2"]) rig.ask(line);
    assert.deepEqual(
      rig
        .list("controls")
        .rows.filter(({ value, saved }) => value !== saved)
        .map(({ name }) => name),
      ["h-phase", "v-size"],
    );
    assert.deepEqual(rig.ask("undo"), { name: "h-phase", value: 8 });
    assert.deepEqual([rig.set.chip.functions().hPhase, rig.set.chip.functions().vSize], [8, 41]);
    rig.ask("power off");
    powerCycle(rig);
    assert.equal(get(rig, "v-size"), 32);
    for (const line of ["try v-size 42", "save", "try v-size 9", "revert"]) rig.ask(line);
    assert.equal(rig.set.chip.functions().vSize, 42);
  });

  it("undoes to just what was stored, an input's own value or its absence", () => {
    const rig = poweredRig();
    for (const line of ["set contrast 80 input=tuner", "save", "try contrast 40", "undo"]) rig.ask(line);
    assert.equal(get(rig, "contrast input=tuner"), 80);
    for (const line of ["try brightness 80 input=av", "undo", "set brightness 20", "try tint 1", "revert"])
      rig.ask(line);
    assert.deepEqual([get(rig, "brightness input=av"), get(rig, "tint")], [20, 50]);
    for (const line of ["set v-size 10", "align geometry"]) rig.ask(line);
    assert.throws(() => rig.ask("undo"), /nothing to undo/);
  });

  it("does not revert a save that is still under way", () => {
    const rig = poweredRig();
    const saving = begin(rig, "set v-size 1", 0);
    rig.ask("revert");
    saving.finish();
    assert.equal(get(rig, "v-size"), 1);
  });

  it("keeps presets apart from the previous alignment", () => {
    const rig = poweredRig();
    for (const line of [
      "set v-size 20",
      "align geometry",
      "set h-phase +1 input=tuner",
      "preset save a",
      "align previous",
    ])
      rig.ask(line);
    assert.deepEqual([get(rig, "v-size"), rig.list("presets").rows.length], [20, 1]);
  });

  it("brings back the previous alignment, and a user reset touches none of it", () => {
    const rig = poweredRig();
    assert.throws(() => rig.ask("align previous"), /no earlier alignment/);
    for (const line of ["set v-size 40", "set contrast 90", "set v-size 20", "reset user"]) rig.ask(line);
    powerCycle(rig);
    assert.deepEqual([get(rig, "contrast"), get(rig, "v-size")], [50, 20]);
    rig.ask("align previous");
    assert.equal(rig.set.chip.functions().vSize, 40);
    rig.ask("align previous");
    assert.equal(rig.set.chip.functions().vSize, 20);
  });

  it("keeps offsets for each input and rate, and named presets of them", () => {
    const rig = poweredRig();
    rig.set.connect("av", NTSC);
    rig.ask("input av");
    for (const phase of [0, 1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 12]) {
      rig.ask(`set h-phase ${phase} input=av`);
      rig.ask(`preset save "Console ${phase}"`);
    }
    assert.throws(() => rig.ask("preset save More"), /12 presets/);
    powerCycle(rig);
    rig.ask('preset use "console 3"');
    assert.equal(rig.set.chip.functions().hPhase, 3);
    assert.deepEqual(
      ["", "input=yc", "input=av field-hz=50"].map((scope) => get(rig, `h-phase ${scope}`)),
      [8, 8, 8],
    );
    rig.ask("set h-phase 10");
    assert.equal(rig.set.chip.functions().hPhase, 5);
    rig.ask("preset none");
    assert.equal(rig.set.chip.functions().hPhase, 10);
    assert.equal(rig.ask('preset delete "Console 0"').presets.length, 11);
  });

  it("holds the limits against typed values, offsets, defaults and what was stored before", () => {
    const first = poweredRig();
    for (const line of ["set h-phase 15 input=tuner", "set v-size 63", "set contrast 100"]) first.ask(line);
    const { profile } = first.ask("board");
    first.ask(
      `board load ${JSON.stringify({ ...profile, limits: { "v-size": [10, 40], "h-phase": [4, 9], contrast: [0, 50], "v-position": [0, 20] } })}`,
    );
    const bus = recordBus(first);
    first.ask("power on");
    const { vSize, hPhase, contrast, vPosition } = first.set.chip.functions();
    assert.deepEqual([vSize, hPhase, contrast, vPosition], [40, 9, 64, 20]);
    assert.ok(bus.every(({ bytes, read }) => read || bytes[0] !== 0x11 || bytes[1] <= 40));
    assert.throws(() => first.ask("try v-size 41"), /from 10 to 40 on this board/);
  });
});
