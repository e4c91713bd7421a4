import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { type IncomingMessage, type OutgoingHttpHeaders, request } from "node:http";
import { text } from "node:stream/consumers";
import { encodeFrame } from "../../modules/console/frames.js";
import { JUNGLECTL, useCommandLine } from "../support/cli.js";
import { needProgram } from "../support/needs.js";
import { eventually } from "./browser.js";
import { FarSet } from "./far-set.js";
import { stopProcess, useServe } from "./served.js";

/** With a body it is a POST. `fetch` would not let a test choose Host or the path's spelling. */
async function ask(address: string, path: string, headers: OutgoingHttpHeaders = {}, body?: string) {
  const sent = request(address, { path, headers, method: body === undefined ? "GET" : "POST", agent: false });
  const [response] = (await once(sent.end(body), "response")) as [IncomingMessage];
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

describe("junglectl serve", () => {
  const serve = useServe();
  const cli = useCommandLine();

  it("serves the page on loopback under a strict policy, and no other file", async () => {
    const { address } = await serve();
    assert.match(address, /^http:\/\/127\.0\.0\.1:\d+\/$/);
    const page = await ask(address, "/?speed=4");
    assert.match(page.body, /<title>Jungle workbench/);
    assert.match(
      String(page.headers["content-security-policy"]),
      /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'$/,
    );
    for (const path of ["/../junglectl/main.js", "/%2e%2e/junglectl/main.js", "/bridge/send", "/%"]) {
      assert.equal((await ask(address, path)).status, 404, path);
    }
  });

  it("lets only its own page reach the set", async function () {
    needProgram(this, "socat");
    const far = new FarSet();
    try {
      await far.plugCable(cli.path("tty"));
      const { address } = await serve("--port", cli.path("tty"));
      const { origin, port } = new URL(address);
      const line = (command: string) => `${encodeFrame("t1", command)}\n`;
      for (const headers of [
        {},
        { origin: "null" },
        { origin: "http://other.invalid" },
        { origin: "http://127.0.0.1:1" },
        { host: `other.invalid:${port}`, origin: `http://other.invalid:${port}` },
      ]) {
        for (const path of ["/bridge/send", "/bridge/receive", "/bridge/baud"]) {
          assert.equal(
            (await ask(address, path, headers, line("try v-size 5"))).status,
            403,
            JSON.stringify(headers),
          );
        }
      }
      assert.equal((await ask(address, "/", { host: `other.invalid:${port}` })).status, 403);
      assert.equal((await ask(address, "/bridge/baud", { origin }, "300")).status, 400);
      assert.equal(
        (await ask(address, "/bridge/send", { origin, "content-length": 2 ** 21 }, "")).status,
        413,
      );

      assert.equal((await ask(address, "/bridge/send", { origin }, line("try h-phase 3"))).status, 204);
      await eventually(() => assert.equal(far.rig.set.chip.geometry.hPhase, 3));
      assert.equal(far.rig.set.chip.geometry.size, 32);
    } finally {
      await far.close();
    }
  });

  it("names what is wrong with a call", async () => {
    cli.write("air.csv", "picture_khz,colour,field_hz,sound_khz,level_dbuv\n5,PAL-4.43,50,5500,60\n");
    cli.refuses("serve --air air.csv", 2, /air\.csv: line 2: picture_khz/);
    cli.refuses("serve --flash tv.bin", 2, /--flash does not work with serve/);
    cli.refuses("serve --port tty --seed 2", 2, /--seed or --port, not both/);
    cli.refuses("serve --listen 70000", 2, /--listen is a whole number/);
    cli.refuses("serve --port ./absent", 1, /there is no serial port/);
    cli.refuses(`serve --listen ${new URL((await serve()).address).port}`, 1, /is in use; give another/);
  });

  it("is offered by the demo on a terminal, and only there", async function () {
    needProgram(this, "socat");
    assert.doesNotMatch(cli.run("demo", "y\n").stderr, /browser/);
    const terminal = spawn("socat", [
      "STDIO",
      `EXEC:${process.execPath} ${JUNGLECTL} demo --seed 3,pty,stderr,setsid,ctty`,
    ]);
    try {
      let screen = "";
      terminal.stdout.on("data", (bytes) => (screen += bytes));
      await eventually(() => assert.match(screen, /in a browser.*\[y\/N\]/));
      terminal.stdin.write("y\r");
      const address = await eventually(() => /http:\S+\//.exec(screen)![0]);
      assert.deepEqual(JSON.parse((await ask(address, "/setup.json")).body), { seed: 3 });
    } finally {
      await stopProcess(terminal);
    }
  });
});
