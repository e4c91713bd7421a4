import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { NODE_HASHES } from "../../junglectl/commands/flash.js";
import { readFirstImage } from "../../junglectl/install/first-image.js";
import { flashBoard } from "../../junglectl/install/flasher.js";
import { Pty } from "../../junglectl/simulation/pty.js";
import { JUNGLECTL, useCommandLine } from "../support/cli.js";
import { needProgram } from "../support/needs.js";
import { makeRelease, SETTINGS_AT } from "./releases.js";
import { MAGICS, RomLoader } from "./rom-loader.js";

function portTo(board) {
  const lines = {};
  return {
    getInfo: () => ({}),
    async open() {
      this.readable = new ReadableStream({
        start: (controller) => void (board.onData = (bytes) => controller.enqueue(bytes)),
        cancel: () => void (board.onData = () => {}),
      });
      this.writable = new WritableStream({ write: (bytes) => board.receive(bytes) });
    },
    async setSignals(signals) {
      Object.assign(lines, signals);
      board.setLines(lines.dataTerminalReady, lines.requestToSend);
    },
    async close() {
      this.readable = this.writable = null;
    },
  };
}

describe("a release", () => {
  const cli = useCommandLine();

  it("has both images, the page, a manifest for ESP Web Tools, the licences, and a checksum of each", () => {
    const merged = readFileSync(makeRelease(cli.path("")));
    const read = (name) => readFileSync(cli.path(`release/${name}`));
    assert.deepEqual(merged.subarray(0x10000), read("jungle-0.2.0.bin"));
    const [{ chipFamily, parts }] = JSON.parse(read("manifest.json")).builds;
    assert.deepEqual([chipFamily, parts[0].offset, read(parts[0].path)], ["ESP32", 0, merged]);
    assert.match(String(read("NOTICES.txt")), /lgpl-3.0[^]*COPYRIGHT.rst[^]*NEWLIB/);
    assert.match(String(read("page-licences.txt")), /esptool-js[^]*Apache License[^]*preact/);
    const names = readdirSync(cli.path("release")).filter((name) => name !== "SHA256SUMS");
    const sums = names
      .sort()
      .map((name) => `${createHash("sha256").update(read(name)).digest("hex")}  ${name}\n`);
    assert.equal(String(read("SHA256SUMS")), sums.join(""));
  });

  it("is not made without a licence that it must carry", () => {
    assert.throws(() => makeRelease(cli.path(""), []), /must carry .*NOTICE/);
  });
});

describe("flashing a board", () => {
  const cli = useCommandLine();
  let path;
  beforeEach(() => (path = makeRelease(cli.path(""))));

  function flash(board, erase = false, report = () => {}) {
    const image = readFirstImage(readFileSync(path), NODE_HASHES);
    return flashBoard(portTo(board), image, { erase, hashes: NODE_HASHES, report });
  }

  it("resets it into its loader, writes it, keeps the settings unless told otherwise, and starts it", async () => {
    const bytes = readFileSync(path);
    for (const [erase, settings] of [
      [false, 0x5a],
      [true, 0xff],
    ]) {
      const [board, percents] = [new RomLoader(), []];
      const { version, flashSize } = await flash(board, erase, ({ percent }) => percents.push(percent));
      assert.deepEqual(board.flash.subarray(0x1000, bytes.length), bytes.subarray(0x1000));
      assert.deepEqual(
        [version, flashSize, board.flash[SETTINGS_AT], percents.at(-1), board.hasRestarted],
        ["0.2.0", "4MB", settings, 100, true],
      );
    }
  });

  for (const [options, why] of [
    [{ magic: MAGICS.esp32s2 }, /an ESP32-S2, and Jungle needs the original ESP32/],
    [{ flashMegabytes: 2 }, /2MB of flash, and Jungle needs 4MB/],
    [{ crystalMHz: 26 }, /crystal is 26 MHz/],
  ]) {
    it(`neither erases nor writes a board with the wrong ${Object.keys(options)}`, async () => {
      const board = new RomLoader(options);
      await assert.rejects(flash(board, true), why);
      assert.ok(board.flash.every((byte) => byte === 0x5a));
    });
  }

  it("notices flash that has not taken what was written", async () => {
    const board = Object.assign(new RomLoader(), { stuckAt: 0x10000 });
    await assert.rejects(flash(board), /MD5.*will not start until you flash it again/);
  });

  it("refuses the wrong file, or a damaged one, before it opens the port", () => {
    cli.refuses("flash release/jungle-0.2.0.bin --port nowhere", 2, /an update file.*first-flash.bin/);
    cli.refuses("flash release/page.css --port nowhere", 2, /not a first-flash image/);
    for (const at of [0x1100, 0x8004, 0x10400]) {
      const bytes = readFileSync(path);
      bytes[at] ^= 1;
      cli.write("damaged.bin", bytes);
      cli.refuses("flash damaged.bin --port nowhere", 2, /damaged/);
    }
  });

  it("works from junglectl, on a port with no lines to reset it by", async function () {
    needProgram(this, "socat");
    const [board, pty] = [new RomLoader(), await Pty.open()];
    pty.far.stdout.on("data", (bytes) => board.receive(bytes));
    board.onData = (bytes) => pty.far.stdin.write(bytes);
    const run = () =>
      promisify(execFile)(process.execPath, [JUNGLECTL, "flash", path, "--port", pty.path, "--json"]);
    try {
      await assert.rejects(run(), /no ESP32 answers.*BOOT button/);
      board.isListening = true;
      const { stdout, stderr } = await run();
      assert.match(stderr, /Take the board out of the television/);
      assert.deepEqual([JSON.parse(stdout).version, board.flash[0x10000]], ["0.2.0", 0xe9]);
    } finally {
      pty.close();
    }
  });
});
