import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { COMMANDS } from "../../modules/console/commands/index.js";
import { assertUnharmed, channels, get, poweredRig } from "../support/rig.js";
import { type } from "./terminal.js";

const CONTRAST = "name: contrast\r\nvalue: 50\r\n> ";

describe("the console by hand", () => {
  for (const ending of ["\r", "\n", "\r\n"]) {
    it(`echoes and answers a line that ends in ${JSON.stringify(ending)}, in any letter case`, () => {
      assert.equal(type(poweredRig(), `GET Contrast${ending}`), `GET Contrast\r\n${CONTRAST}`);
    });
  }

  for (const [what, keys] of [
    ["backspace and delete", "\b\bget cx\bontry\x7fast\r"],
    ["backspace over a letter of several bytes", "get contrasté\b\r"],
    ["arrow and function keys", "get \x1b[A\x1bOP\x1b[15~contrast\r"],
    ["Ctrl-U", "power off\x15get contrast\r"],
    ["Ctrl-C", "power off\x03get\tcontrast\r"],
  ]) {
    it(`understands ${what}`, () => assert.ok(type(poweredRig(), keys).endsWith(CONTRAST)));
  }

  for (const [line, pattern] of [
    ["statsu", /did you mean status\?/],
    ["channel renam 1 X", /did you mean rename\?/],
    ["get contarst", /did you mean contrast\?/],
    ["registers vSzie", /did you mean vSize\?/],
    ["status now", /"now" is not expected/],
    ['channel store "open', /not closed/],
    ["@", /unknown command/],
    ["x".repeat(5000), /longer than 4096 bytes/],
    [`board load {"a":${"[".repeat(2000)}`, /nested too deeply/],
    ["channel store A*0123abcd", /damaged request/],
  ] as const) {
    it(`refuses ${line.slice(0, 30)} in one line`, () => {
      const printed = type(poweredRig(), `${line}\r`);
      assert.match(printed, /^error: [^\r\n]+\r\n> $/m);
      assert.match(printed, pattern);
    });
  }

  it("lists every command in its help, or only those asked for", () => {
    const rig = poweredRig();
    const help = type(rig, "help\r", 2000);
    assert.deepEqual(
      COMMANDS.filter(({ name }) => !help.includes(`\n${name} `)),
      [],
    );
    assert.match(type(rig, "help channel move\r"), /^help channel move\r\nchannel move .*\r\nok\r\n> $/);
  });

  it("has every command in its manual", () => {
    const manual = readFileSync(new URL("../../docs/console.md", import.meta.url), "utf8");
    const missing = COMMANDS.filter(({ name }) => !new RegExp(`\`${name}[ \`]`).test(manual));
    assert.deepEqual(
      missing.map(({ name }) => name),
      [],
    );
  });

  it("stops long work at Ctrl-C", () => {
    const rig = poweredRig();
    type(rig, "scan sweep\r");
    assert.match(type(rig, "\x03"), /error: cancelled/);
    assert.equal(rig.ask("status").job, undefined);
  });

  it("keeps a name as text, whatever it looks like", () => {
    const rig = poweredRig();
    rig.ask("tune 175250");
    rig.ask("channel store");
    rig.client.onNotice = assert.fail;
    for (const name of ["# Jungle", "@1 ok {}", 'a"*\\', "Télé"]) {
      rig.ask(`channel rename 1 ${JSON.stringify(name)}`);
      assert.equal(channels(rig)[0].name, name);
      assert.ok(type(rig, "channels\r").includes(`name ${name},`));
    }
    assert.ok(!type(rig, 'channel rename 1 "\\u001b[2J"\rchannels\r').includes("\x1b"));
  });

  for (const [what, flood] of [
    ["mistakes", "x\r"],
    ["requests", "help\rtry contrast 5\r"],
    ["noise", "\xff\x00\x1b\x80"],
  ]) {
    it(`trips in time under a flood of ${what}, and is soon itself again`, () => {
      const rig = poweredRig();
      rig.client.borrower = () => {};
      rig.set.serial.send(Buffer.alloc(40_000, flood, "latin1"));
      rig.set.advance(1000);
      rig.set.setFault("xray", true);
      // The input is debounced for 100 ms, and read every millisecond.
      assert.ok(rig.set.runUntil(() => !rig.set.supplyOn, 112));
      type(rig, "\x03", 500);
      assert.equal(type(rig, "\r"), "\r\n> ");
      assertUnharmed(rig);
    });
  }

  it("survives arbitrary bytes", () => {
    const rig = poweredRig();
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 600, size: "max" }), (bytes) => {
        type(rig, bytes, 20);
        assert.equal(get(rig, "contrast"), 50);
      }),
      { seed: 1, numRuns: 200 },
    );
    assertUnharmed(rig);
  });

  it("survives any command with arbitrary arguments", () => {
    const word = fc.oneof(
      fc.constantFrom(
        "on",
        "off",
        "1",
        "0",
        "-1",
        "255",
        "1e9",
        "0x10",
        "contrast",
        "vSize",
        "av",
        "input=av",
        "field-hz=60",
      ),
      fc.constantFrom("__proto__", "constructor", "toString", '""', "{}", '{"__proto__":1}', "a=", "-"),
      fc.string({ unit: "binary", maxLength: 6 }).map((text) => JSON.stringify(text)),
    );
    const line = fc.tuple(
      fc.constantFrom(...COMMANDS.map(({ name }) => name)),
      fc.array(word, { maxLength: 3 }),
    );
    fc.assert(
      fc.property(fc.array(line, { minLength: 20, maxLength: 20 }), (lines) => {
        const rig = poweredRig();
        rig.ask("service on");
        for (const [name, words] of lines) type(rig, `${[name, ...words].join(" ")}\r`, 60);
        type(rig, "\x03");
        assert.equal(typeof rig.ask("status").version, "string");
        assertUnharmed(rig);
      }),
      { seed: 1, numRuns: 60 },
    );
  });
});
