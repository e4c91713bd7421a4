import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { eventually } from "../page/browser.js";
import { FarSet } from "../page/far-set.js";
import { stopProcess } from "../page/served.js";
import { JUNGLECTL, useCommandLine } from "../support/cli.js";
import { needProgram } from "../support/needs.js";
import { makeImage } from "../update/images.js";

describe("junglectl with a person at the terminal", () => {
  const cli = useCommandLine();
  const bytes = (name) => readFileSync(cli.path(name));
  before(function () {
    needProgram(this, "socat");
  });

  /** Gives the answer if a question comes, and returns all that was shown. */
  async function onTerminal(line, answer) {
    const command = `EXEC:${process.execPath} ${JUNGLECTL} ${line} --sim --flash tv.bin,pty,stderr`;
    const terminal = spawn("socat", ["STDIO", command], { cwd: cli.path(".") });
    let screen = "";
    terminal.stdout.on("data", (text) => {
      const wasAsked = screen.includes("[y/N]");
      screen += text;
      if (!wasAsked && screen.includes("[y/N]")) terminal.stdin.write(`${answer}\r`);
    });
    await once(terminal, "close");
    return screen;
  }

  it("asks before it overwrites, and takes Enter alone for a no", async () => {
    cli.json("backup old.json --sim --trace old.vcd");
    cli.write("board.json", JSON.stringify(cli.json("board reference m52779sp")));
    cli.write("new.bin", makeImage());
    cli.run(
      "console --sim --flash tv.bin",
      "set contrast 12\nscan uk\nset h-phase +1 input=tuner\npreset save MD\n",
    );
    cli.json("preset export MD md.json --sim --flash tv.bin");
    const before = ["tv.bin", "old.json", "old.vcd"].map(bytes);
    for (const line of [
      "backup old.json",
      "restore old.json",
      "import old.vcd",
      "board load board.json",
      "update new.bin",
      "reset",
      "log --clear",
      "scan --plan uk",
      "status --trace old.vcd",
      "preset save md",
      "preset import md.json",
      "preset export MD old.json",
    ]) {
      assert.match(await onTerminal(line, ""), /\[y\/N\][^]*nothing was changed/, line);
    }
    assert.deepEqual(["tv.bin", "old.json", "old.vcd"].map(bytes), before);
  });

  it("goes on after a yes, and does not ask with --yes", async () => {
    const contrast = () => cli.json("get contrast --sim --flash tv.bin").value;
    cli.json("set contrast 12 --sim --flash tv.bin");
    cli.json("backup old.json --sim --flash tv.bin");
    assert.doesNotMatch(await onTerminal("scan --plan uk --trace new.vcd", "n"), /\[y\/N\]/);
    assert.match(await onTerminal("reset", "Yes"), /\[y\/N\]/);
    assert.equal(contrast(), 50);
    assert.doesNotMatch(await onTerminal("restore old.json --yes", "n"), /\[y\/N\]/);
    assert.equal(contrast(), 12);
  });

  it("cancels a real set's work on Ctrl-C", async () => {
    const far = new FarSet();
    let heard = "";
    let command;
    try {
      await far.plugCable(cli.path("tty"));
      const { serial } = far.rig.set;
      const passOn = serial.onData;
      serial.onData = (sent) => {
        heard += Buffer.from(sent);
        passOn(sent);
      };
      // It waits for a source that nobody connects, so it cannot end by itself first.
      command = spawn(process.execPath, [JUNGLECTL, "align", "geometry", "--port", cli.path("tty")]);
      await eventually(() => assert.match(heard, /connect a 50 Hz source/));
      command.kill("SIGINT");
      assert.deepEqual(await once(command, "exit"), [130, null]);
      assert.match(heard, / error .*"cancelled"/);
    } finally {
      if (command) await stopProcess(command);
      await far.close();
    }
  });
});
