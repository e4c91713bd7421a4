import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { JUNGLECTL, useCommandLine } from "../support/cli.js";
import { needProgram } from "../support/needs.js";

describe("junglectl's service commands", () => {
  const cli = useCommandLine();

  it("registers shows fields, and writes only in service mode", () => {
    assert.match(cli.run("registers --sim --chip la76850").stdout, /0x02 +6-0 +vSize .*\(inferred\)/);
    cli.refuses("registers set vSize 40 --sim", 1, /service mode/);
    assert.equal(cli.json("registers set vSize 40 --service --sim").value, 40);
  });

  it("watch shows what another command does on the bus", () => {
    const { stdout } = cli.run(["watch", "--sim", "--seconds", "1", "--during", "try v-size 9"]);
    assert.match(stdout, /5d write 11 09 +vSize=9\n/);
    const { status, stderr } = cli.run(["watch", "--sim", "--during", "statsu"]);
    assert.deepEqual([status, /did you mean status/.test(stderr)], [2, true]);
  });

  it("console runs a script saved on Windows, and stops at its first error", () => {
    const script = "\ufeff# comment\r\n\r\nget tint\r\nget nothing\r\nget colour\r\n";
    const { status, stdout } = cli.run("console --sim", Buffer.from(script, "utf16le"));
    assert.match(stdout, /name: tint[^]*error: unknown control/);
    assert.deepEqual([status, stdout.includes("get colour")], [1, false]);
  });

  it("console is a terminal until Ctrl-]", async function () {
    needProgram(this, "socat");
    const command = `EXEC:${process.execPath} ${JUNGLECTL} console --sim,pty,stderr`;
    const terminal = spawn("socat", ["STDIO", command]);
    let screen = "";
    terminal.stdout.on("data", (text) => (screen += text));
    const shown = async (pattern: RegExp) => {
      while (!pattern.test(screen)) await once(terminal.stdout, "data");
    };
    try {
      await shown(/> $/);
      terminal.stdin.write("statsu\b\bus\r");
      await shown(/power: on/);
      terminal.stdin.write("\x1d");
      assert.equal((await once(terminal, "exit"))[0], 0);
    } finally {
      terminal.kill();
    }
  });

  it("ports lists this computer's ports", () => assert.ok(Array.isArray(cli.json("ports").ports)));
});
