/** `junglectl flash` against the real loader in the ESP32's ROM. */
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { Pty } from "../../junglectl/simulation/pty.js";
import { VERSION } from "../../modules/support/version.js";
import { SETTINGS_AT } from "../install/releases.js";
import { JUNGLECTL, useCommandLine } from "../support/cli.js";
import { freshEfuses, freshFlash } from "./emulator/memories.js";
import { FILES, QEMU } from "./tools.js";

/** GPIO0 low. */
const LOADER_STRAPS = "0x0f";

describe("the loader in the emulated ESP32's ROM", () => {
  const cli = useCommandLine();

  async function flashOnto(flash, ...options) {
    const [flashFile, efuseFile] = [cli.path("flash.bin"), cli.path("efuse.bin")];
    writeFileSync(flashFile, flash);
    writeFileSync(efuseFile, freshEfuses());
    const qemu = spawn(QEMU, [
      ...["-machine", "esp32", "-display", "none", "-monitor", "none", "-nic", "none", "-serial", "stdio"],
      ...[
        "-drive",
        `file=${flashFile},if=mtd,format=raw`,
        "-drive",
        `file=${efuseFile},if=none,format=raw,id=efuse`,
      ],
      ...["-global", "driver=nvram.esp32.efuse,property=drive,value=efuse"],
      ...["-global", `driver=esp32.gpio,property=strap_mode,value=${LOADER_STRAPS}`],
    ]);
    const exited = once(qemu, "exit");
    const pty = await Pty.open();
    pty.far.stdout.pipe(qemu.stdin);
    qemu.stdout.pipe(pty.far.stdin);
    try {
      await promisify(execFile)(process.execPath, [
        JUNGLECTL,
        "flash",
        FILES.firstFlash,
        "--port",
        pty.path,
        ...options,
      ]);
    } finally {
      pty.close();
      qemu.kill();
      await exited;
    }
    return readFileSync(flashFile);
  }

  it(`takes Jungle ${VERSION} as the other tests boot it, and keeps the settings unless told otherwise`, async () => {
    const settings = Buffer.alloc(4096, 0x5a);
    const used = Buffer.alloc(4 << 20, 0xff).fill(0x33, 0x1000, 0x20000);
    used.set(settings, SETTINGS_AT);
    assert.ok((await flashOnto(used)).equals(freshFlash({ settings })));
    assert.ok((await flashOnto(used, "--erase")).equals(freshFlash({})));
  });

  it("is not written to if its flash is too small", async () => {
    await assert.rejects(flashOnto(Buffer.alloc(2 << 20, 0xff)), /2MB of flash, and Jungle needs 4MB/);
  });
});
