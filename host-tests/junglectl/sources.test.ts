import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { stopProcess } from "../page/served.js";
import { JUNGLECTL, useCommandLine } from "../support/cli.js";
import { needProgram } from "../support/needs.js";

describe("the sources that an alignment asks for", () => {
  const cli = useCommandLine();
  const assertAligned = () => {
    const { before } = cli.json("align geometry --sim --seed 4 --flash tv.bin").truth;
    assert.ok(before.heightErrorPercent < 1 && before.centreErrorPercent < 1, JSON.stringify(before));
  };

  it("are connected for a line typed into console --sim", () => {
    const { status, stdout } = cli.run("console --sim --seed 4 --flash tv.bin", "align geometry\n");
    assert.match(stdout, /connect a 50 Hz source to av[^]*connect a 60 Hz source to av/);
    assert.equal(status, 0, stdout);
    assertAligned();
  });

  it("are connected for another program on sim --pty", async function () {
    needProgram(this, "socat");
    const sim = spawn(process.execPath, [
      JUNGLECTL,
      "sim",
      "--pty",
      "--seed",
      "4",
      "--flash",
      cli.path("tv.bin"),
    ]);
    try {
      const [port] = await once(createInterface(sim.stdout), "line");
      assert.deepEqual(
        cli.json(`align geometry --port ${port}`).rates.map(({ fieldHz }) => fieldHz),
        [50, 60],
      );
    } finally {
      await stopProcess(sim);
    }
    assertAligned();
  });

  it("are connected for watch --during", () => {
    const { status, stderr } = cli.run([
      ..."watch --sim --seed 4 --flash tv.bin --during".split(" "),
      "align geometry",
    ]);
    assert.equal(status, 0, stderr);
    assertAligned();
  });

  it("are connected to an input that the profile names its own way", () => {
    const inputs = [{ name: "tuner" }, { name: "s-video", kind: "yc" }];
    cli.write("mine.json", JSON.stringify({ ...cli.json("board reference m52779sp"), inputs }));
    cli.json("board load mine.json --sim --seed 4 --flash tv.bin");
    cli.json("align geometry --sim --seed 4 --flash tv.bin");
    assertAligned();
  });
});
