import assert from "node:assert/strict";
import fc from "fast-check";
import stringWidth from "string-width";
import { choosePort } from "../../junglectl/link/ports.js";
import { buildProgram, shortHelp } from "../../junglectl/program.js";
import { consoleWords } from "../../junglectl/terminal/console-words.js";
import { groupCommands } from "../../junglectl/terminal/help.js";
import { SetOutput } from "../../junglectl/terminal/set-output.js";
import { completeWords } from "../../junglectl/terminal/shell-words.js";
import { table } from "../../junglectl/terminal/tables.js";
import { FarSet } from "../page/far-set.js";
import { useCommandLine } from "../support/cli.js";
import { needProgram } from "../support/needs.js";
import { Terminal } from "../support/terminal.js";

describe("junglectl's help", () => {
  it("names every command on one screen, and groups them", () => {
    const program = buildProgram();
    const short = shortHelp(program);
    assert.ok(short.split("\n").length <= 24 && !/.{81}/.test(short), short);
    for (const command of program.createHelp().visibleCommands(program))
      assert.match(short, new RegExp(` ${command.name()}(,|\n)`));
    assert.match(program.helpInformation(), /\nAdjust:\n {2}controls +list/);
    assert.doesNotMatch(program.helpInformation(), /\nCommands:/);
  });

  it("shows a command that has no group yet", () => {
    const program = buildProgram();
    program.command("degauss").description("clear the mask");
    groupCommands(program);
    assert.match(program.helpInformation(), /\nOther:\n[^]*degauss +clear the mask/);
  });
});

describe("a table", () => {
  it("fits any width and loses no letter", () => {
    const cell = fc.string({ unit: fc.constantFrom(..."aab  -é漢"), maxLength: 90, size: "max" });
    const rows = fc.array(fc.tuple(cell, cell, fc.constantFrom("", "7"), cell), {
      minLength: 1,
      maxLength: 4,
    });
    const letters = (text) => [...text.replace(/[^abé漢7-]/g, "")].sort().join("");
    fc.assert(
      fc.property(rows, fc.integer({ min: 10, max: 140 }), (cells, columns) => {
        const text = table(["X", ">Y", "", "Z Z"], cells, columns);
        for (const line of text.split("\n")) assert.ok(stringWidth(line) <= columns, text);
        assert.equal(letters(text), letters(cells.flat().join("")));
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  it("wraps its longest column, and becomes a list where words would break", () => {
    const draw = (columns) =>
      table(["Control", ">Value", "Meaning"], [["v-size", 32, "height of the picture"]], columns);
    assert.equal(draw(30), "Control  Value  Meaning\nv-size      32  height of the\n                picture");
    assert.equal(draw(22), "Control: v-size\n  Value: 32\n  Meaning: height of\n  the picture");
  });
});

describe("the choice of a port", () => {
  const bridge = (path) => ({ path, vendorId: "10C4" });
  const others = [{ path: "/dev/ttyS0" }, { path: "/dev/ttyACM0", vendorId: "2341" }];
  const choose = (given, named, ports) => {
    process.env.JUNGLE_PORT = named;
    return choosePort(given, "", async () => ports);
  };
  afterEach(() => (process.env.JUNGLE_PORT = "none"));

  it("goes by --port, then JUNGLE_PORT, then the only likely one", async () => {
    const ports = [...others, bridge("COM7")];
    assert.deepEqual(await choose("COM1", "COM2", ports), { path: "COM1" });
    assert.equal((await choose(undefined, "COM2", ports)).notice, "Using COM2, from JUNGLE_PORT.");
    assert.equal((await choose(undefined, "", ports)).notice, "Using COM7, the only likely port.");
  });

  it("never guesses", async () => {
    await assert.rejects(choose(undefined, "", [bridge("COM7"), bridge("COM8")]), /could be COM7 or COM8/);
    await assert.rejects(choose(undefined, "", others), /no likely port/);
    await assert.rejects(choose(undefined, "none", [bridge("COM7")]), /give --port/);
    // A script's variable that was never set.
    await assert.rejects(choose("", "COM2", [bridge("COM7")]), /give --port/);
  });
});

describe("Tab", () => {
  it("offers a shell the commands, options and values that fit", async () => {
    const program = buildProgram();
    for (const [line, expected] of [
      ["sta", ["status"]],
      ["help sta", ["status"]],
      ["compl", ["completion"]],
      ["--sim --chip la76850 align geo", ["geometry"]],
      ["scan --sw", ["--sweep"]],
      ["scan --plan europe-w", ["europe-west"]],
      ["status --chip=la", ["--chip=la76850"]],
      ["status --chip = la", ["la76850"]],
      ["set --sim contr", ["contrast"]],
      ["set mains-return ", ["standby", "on", "last"]],
      ["set contrast 5 ", []],
      ["key menu volume-u", ["volume-up"]],
      ["restore ", "files"],
      ["status --flash t", "files"],
      ["constructor __proto__ ", []],
    ])
      assert.deepEqual(await completeWords(program, line.split(" ")), expected, line);
  });

  it("offers the console what the set's help describes", () => {
    const next = consoleWords(
      ["power on|off|clear", "log", "log clear", "set NAME VALUE|+STEPS [field-hz=50|60] [input=NAME]"],
      [{ name: "tint" }, { name: "mains-input", labels: ["last", "av"] }],
    );
    assert.deepEqual(next(["Power"]), ["on", "off", "clear"]);
    assert.deepEqual(next(["log"]), ["clear"]);
    assert.deepEqual(next(["set"]), ["tint", "mains-input"]);
    assert.deepEqual(next(["set", "tint", "3", "field-hz=50"]), ["input=av"]);
  });
});

describe("the console's screen", () => {
  it("drops the set's prompt and echo, and keeps a menu's cursor", () => {
    const output = new SetOutput();
    output.expectEcho("screen");
    const bytes = Buffer.from("> screen\r\n> Größe\r\nok\r\n> # standby\r\n");
    assert.deepEqual(
      [...bytes].flatMap((byte) => output.take(Uint8Array.of(byte))),
      ["> Größe", "ok", "# standby"],
    );
  });
});

describe("junglectl on a pseudo-terminal", () => {
  const cli = useCommandLine();
  let terminal;
  const open = (command, options) => (terminal = new Terminal(cli.path("."), command, options));
  before(function () {
    needProgram(this, "socat");
  });
  afterEach(() => terminal?.close());

  it("fits the controls to its width", async () => {
    await open("junglectl controls --sim", { columns: 72 }).closed;
    assert.match(terminal.text, /\nregion +europe-west[^]*anywhere/);
    assert.doesNotMatch(terminal.text, /.{73}/);
  });

  for (const [shell, start, load] of [
    ["bash", "bash --norc", 'eval "$(junglectl completion bash)"'],
    ["zsh", "zsh -f -o emacs", 'eval "$(junglectl completion zsh)"'],
    ["fish", "fish --no-config", "junglectl completion fish | source"],
  ]) {
    it(`completes in ${shell}`, async function () {
      needProgram(this, shell);
      cli.write("my backup.json", "");
      await open(start).type(`${load}; echo lo''aded\r`, /loaded/);
      await terminal.type("junglectl resto\tmy\t--chip=la\t\x01printf '<%s>' \r", /<junglectl>.*<--chip.*>/);
      assert.match(terminal.text, /<junglectl><restore><my backup.json><--chip=la76850>/);
    });
  }

  it("has Tab, history that outlasts it, and exit in its console", async () => {
    const env = { XDG_STATE_HOME: cli.path("state") };
    await open("junglectl console --sim", { env }).shows(/> $/);
    await terminal.type("get contr\t", /get contrast $/);
    await terminal.type("\r", /value: 50\n> $/);
    assert.equal(terminal.text.match(/get contrast/g).length, 1);
    await terminal.type("scan uk\r", /0%/);
    await terminal.type("half a line\x03", /error: cancelled\n> $/);
    await terminal.type("exit\r");
    await terminal.closed;
    await open("junglectl console --sim", { env }).shows(/> $/);
    await terminal.type("\x1b[A\x1b[A\r", /value: 50/);
    await terminal.type("\x04");
    await terminal.closed;
  });

  it("takes the port from JUNGLE_PORT, and leaves no bar behind on Ctrl-C", async () => {
    const far = new FarSet();
    try {
      await far.plugCable(cli.path("tty"));
      await open("junglectl scan --sweep", { env: { JUNGLE_PORT: cli.path("tty") } }).shows(/░/);
      await terminal.type("\x03");
      await terminal.closed;
      assert.match(terminal.text, /^Using .*tty, from JUNGLE_PORT/);
      assert.ok(terminal.raw.slice(terminal.raw.lastIndexOf("░")).includes("\r\x1b[K\x1b[A\x1b[K"));
    } finally {
      await far.close();
    }
  });

  it("leaves the prompt below the bar when Ctrl-C kills a simulation", async () => {
    await open("junglectl scan --sweep --sim").shows(/░/);
    await terminal.type("\x03");
    await terminal.closed;
    assert.doesNotMatch(terminal.text.split("\n").at(-1), /[█░]/);
  });
});
