import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, useCommandLine } from "../support/cli.js";

const AIR = `picture_khz,colour,field_hz,sound_khz,level_dbuv
175250,PAL-4.43,50,5500,70
471250,NTSC-4.43,60,6000,50
`;

describe("junglectl", () => {
  const cli = useCommandLine();
  const bytes = (name) => readFileSync(cli.path(name));

  it("scans, stores, and shows the same in a later run", () => {
    cli.write("air.csv", AIR);
    const set = "--sim --air air.csv --flash tv.bin";
    const { seconds, channels } = cli.json(`scan --plan europe-west ${set}`);
    assert.ok(seconds > 5);
    assert.deepEqual(channels, [
      { number: 1, name: "E5", pictureKHz: 175250, colour: "PAL-4.43", fieldHz: 50, soundKHz: 5500 },
      { number: 2, name: "E21", pictureKHz: 471250, colour: "NTSC-4.43", fieldHz: 60, soundKHz: 6000 },
    ]);
    assert.deepEqual(cli.json(`channels ${set}`), { channels });
    const { chip, version, power, source, locked, colour, fieldHz } = cli.json(`status ${set}`);
    const packaged = JSON.parse(readFileSync(join(ROOT, "package.json"))).version;
    assert.deepEqual(
      [chip, version, power, source, locked, colour, fieldHz],
      ["m52779sp", packaged, "on", "tuner", true, "PAL-4.43", 50],
    );
    assert.match(cli.run(`channels ${set}`).stdout, /2 {2}E21 +471\.250 {2}NTSC-4\.43 +60 +6\.0/);
    assert.equal(cli.json(`channel rename 2 Two ${set}`).channels[1].name, "Two");
  });

  it("keeps what is set only with --flash, whose chip it remembers", () => {
    assert.deepEqual(cli.json("set V-Size 90 --sim --chip la76850 --flash tv.bin"), {
      name: "v-size",
      value: 90,
    });
    assert.deepEqual(cli.json("get v-size --sim --flash tv.bin"), {
      name: "v-size",
      value: 90,
      inEffect: 90,
    });
    assert.equal(cli.json("get v-size --sim --chip la76850").value, 64);
    assert.equal(bytes("tv.bin").length, 131_072);
  });

  it("aligns, reports the tube model's figures, and keeps the result", () => {
    const { seconds, rounds, controls, truth } = cli.json("align geometry --sim --seed 4 --flash tv.bin");
    assert.ok(seconds > 0 && rounds >= 2 && truth.before.heightErrorPercent > 2);
    assert.ok(truth.after.heightErrorPercent < 1 && truth.after.centreErrorPercent < 1);
    assert.equal(cli.json("get v-size --sim --flash tv.bin").value, controls["v-size"]);
    assert.deepEqual(cli.json("align geometry --sim --seed 4 --flash tv.bin").truth.before, truth.after);
    assert.notDeepEqual(cli.json("align geometry --sim --seed 5").truth.before, truth.before);
  });

  it("puts a procedure's questions on standard input, and changes nothing if that ends early", () => {
    assert.ok(cli.json("align guided --sim --chip m52300bsp").rounds <= 3);
    const typed = "drive-red 99\ndrive-red 40\ndrive-blue -2\n\n";
    assert.deepEqual(cli.json("align drive --sim --flash tv.bin", typed).controls, {
      "drive-red": 40,
      "drive-blue": 30,
    });
    assert.equal(cli.run("align drive --sim --flash tv.bin", "drive-red 1\n").status, 1);
    assert.equal(cli.json("get drive-red --sim --flash tv.bin").value, 40);
  });

  it("imports its own trace as another set's alignment", () => {
    cli.json("set cut-off-red 77 --sim --flash old.bin");
    cli.json("set v-size 41 --sim --flash old.bin --trace old.vcd");
    cli.json("status --sim --flash old.bin --trace old.vcd");
    const { controls, current } = cli.json("import old.vcd --dry-run --sim --flash new.bin");
    assert.deepEqual([controls["v-size"], controls["cut-off-red"], current["v-size"]], [41, 77, 32]);
    assert.equal(cli.json("get v-size --sim --flash new.bin").value, 32);
    cli.json("import old.vcd --yes --sim --flash new.bin");
    assert.deepEqual(
      ["v-size", "cut-off-red"].map((name) => cli.json(`get ${name} --sim --flash new.bin`).value),
      [41, 77],
    );
  });

  it("checks and loads a board profile", () => {
    const profile = cli.json("board reference m52779sp");
    cli.write("mine.json", `\ufeff${JSON.stringify({ ...profile, limits: { contrast: [0, 60] } })}`);
    assert.equal(cli.json("board check mine.json").chip, "m52779sp");
    assert.match(
      cli.run("board check mine.json").stderr,
      /^warning: pip.ntscMode.pin: GPIO16 .*WROVER.*PICO-D4/,
    );
    cli.json("board load mine.json --sim --flash tv.bin");
    cli.refuses("set contrast 61 --sim --flash tv.bin", 2, /0 to 60 on this board/);
    cli.write("bad.json", JSON.stringify({ ...profile, bus: { sda: 21, scl: 21 } }));
    cli.refuses("board load bad.json --sim", 2, /bad.json: bus.scl: GPIO21 is already used by bus.sda/);
  });

  it("shows the log, and fails the doctor's visit when something is wrong", () => {
    assert.deepEqual(Object.keys(cli.json("log --sim")), ["runHours", "entries"]);
    const { status, stdout } = cli.run("doctor --sim");
    assert.equal(status, 1);
    assert.match(stdout, /LOOK +sync +no programme is stored/);
  });

  it("runs the demonstration", () => {
    const { status, stdout } = cli.run("demo");
    assert.equal(status, 0);
    assert.match(stdout, /Boot[^]*6 found[^]*Aligned[^]*same registers/);
  });

  it("has help with examples", () => {
    for (const words of [[], ["--help"], ["scan", "--help"], ["align", "geometry", "--help"]]) {
      const { status, stdout } = cli.run(words);
      assert.equal(status, 0);
      assert.match(stdout, /Examples:\n {2}junglectl /);
    }
  });

  it("answers each mistake with one line, and changes nothing stored", () => {
    cli.json("set contrast 12 --sim --flash tv.bin");
    const before = bytes("tv.bin");
    cli.write("bad.csv", `${AIR}479250,MAC,50,5500,70\n`);
    for (const [line, status, message] of [
      ["status --bogus", 2, /unknown option '--bogus'/],
      ["stauts", 2, /unknown command 'stauts'.*status/],
      ["align", 2, /command is missing/],
      ["status --port /dev/null", 2, /not both/],
      ["status --chip tda9381", 2, /unknown chip "tda9381"/],
      ["status --chip la76850", 2, /holds the profile of an m52779sp/],
      ["status --seed 1.5", 2, /--seed is a whole number/],
      ["status --trace tv.bin", 2, /would overwrite/],
      ["status --trace no/such.vcd", 2, /no\/such.vcd: no such file/],
      ["status --air none.csv", 2, /none.csv: no such file/],
      ["scan --plan uk --air bad.csv", 2, /bad.csv: line 4: unknown colour "MAC"/],
      ["scan", 2, /--plan NAME or --sweep/],
      ["scan --plan mars", 2, /unknown plan "mars"/],
      ["get contast", 2, /did you mean contrast/],
      ["get __proto__", 2, /unknown control/],
      ["set contrast 101", 2, /0 to 100, not 101/],
      ["set contrast -13", 2, /is 12, and -13 would take it outside 0 to 100/],
      ["set contrast 5x", 2, /not "5x"/],
      ["set v-size 64", 2, /0 to 63/],
      ["set contrast", 2, /missing required argument/],
      ["set contrast 1\nscan", 2, /not "1\\nscan"/],
      ["align id-adjust", 1, /has nothing/],
      ["import none.vcd", 2, /none.vcd: no such file/],
      ["import bad.csv", 2, /bad.csv: /],
    ]) {
      cli.refuses(`${line} --sim --flash tv.bin --json`, status, message);
    }
    assert.deepEqual(bytes("tv.bin"), before);
    cli.refuses("status", 2, /--port DEVICE.*--sim/);
    cli.refuses("status --port x --chip la76850", 2, /only with --sim/);
    cli.refuses("status --sim --flash bad.csv", 2, /a settings partition has 131072/);
    cli.refuses("align geometry --sim --chip m52727sp --flash new.bin", 1, /no vertical size/);
    assert.equal(existsSync(cli.path("new.bin")), false);
  });
});
