import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { openPort } from "../../junglectl/link/port-connection.js";
import { Pty } from "../../junglectl/simulation/pty.js";
import { JUNGLECTL, useCommandLine } from "../support/cli.js";
import { needProgram } from "../support/needs.js";
import { makeImage } from "./images.js";
import { NEW, OLD } from "./support.js";

const IMAGE = makeImage({ version: NEW });

describe("junglectl update", () => {
  const cli = useCommandLine();

  it("updates a simulated set, and leaves the flash file a settings partition", () => {
    cli.write("new.bin", IMAGE);
    const { seconds, version } = cli.json("update new.bin --sim --flash tv.bin --yes");
    assert.deepEqual([version, typeof seconds], [NEW, "number"]);
    assert.match(cli.run("log --sim --flash tv.bin").stdout, /updated to version/);
  });

  it("refuses a bad file before it opens the port", () => {
    cli.write("other.bin", makeImage({ product: "doorbell" }));
    cli.write("short.bin", IMAGE.subarray(0, 5000));
    cli.refuses("update other.bin --port absent", 2, /other.bin: .*"doorbell"/);
    cli.refuses("update short.bin --port absent", 2, /short.bin: .*truncated/);
  });

  it("refuses an older version", () => {
    cli.write("old.bin", makeImage({ version: "0.0.1" }));
    cli.refuses("update old.bin --sim", 1, /--allow-older/);
  });

  it("names a port that is missing, or is no port", () => {
    cli.write("plain", "");
    cli.refuses("status --port absent", 1, /there is no serial port absent/);
    cli.refuses("status --port plain", 1, /plain is not a serial port/);
  });
});

describe("real peers on a pseudo-terminal", () => {
  const cli = useCommandLine();
  let sim;

  async function startSet(context): Promise<string> {
    needProgram(context, "socat");
    sim = spawn(process.execPath, [JUNGLECTL, "sim", "--pty", "--flash", cli.path("tv.bin")], {
      stdio: ["ignore", "pipe", "ignore"],
    });
    const [port] = await once(createInterface(sim.stdout), "line");
    return port;
  }

  async function stopSet(): Promise<number> {
    sim.kill("SIGINT");
    return (await once(sim, "exit"))[0];
  }

  afterEach(() => sim?.kill("SIGKILL"));

  it("lrzsz's sb -k updates the set", async function () {
    needProgram(this, "sb");
    const port = await startSet(this);
    cli.write("new.bin", IMAGE);
    const script = '(printf "update\\r"; sb -k "$1") <>"$0" >&0';
    const { status, stderr } = spawnSync("sh", ["-c", script, port, cli.path("new.bin")], {
      encoding: "utf8",
      timeout: 60_000,
    });
    assert.equal(status, 0, stderr);
    let state;
    do state = cli.json(`firmware --port ${port}`);
    while (state.onTrial);
    assert.deepEqual([state.version, state.lastUpdate.ok], [NEW, true]);
  });

  it("junglectl --port drives, updates and rolls back the set", async function () {
    const port = await startSet(this);
    cli.write("new.bin", IMAGE);
    assert.match(cli.run(`console --port ${port}`, "SET contrast 61\r\n").stdout, /value: 61/);
    const { version, baud } = cli.json(`update new.bin --port ${port}`);
    assert.deepEqual([version, baud], [NEW, 921_600]);
    assert.deepEqual(cli.json(`rollback --port ${port}`), { version: OLD });
    assert.equal(await stopSet(), 0);
    assert.equal(cli.json("get contrast --sim --flash tv.bin").value, 61);
  });

  it("junglectl names a port that is busy, or silent", async function () {
    needProgram(this, "socat");
    const pty = await Pty.open();
    try {
      const holder = await openPort(pty.path);
      cli.refuses(`status --port ${pty.path}`, 1, /in use by another program/);
      await new Promise((resolve) => holder.close(resolve));
      cli.refuses(`status --port ${pty.path}`, 1, /does not answer/);
    } finally {
      pty.close();
    }
  });
});
