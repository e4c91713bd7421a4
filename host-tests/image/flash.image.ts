/** `junglectl flash` against the real loader in the ESP32's ROM. */
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { Pty } from "../../junglectl/simulation/pty.js";
import { VERSION } from "../../modules/support/version.js";
import { SETTINGS_AT } from "../install/releases.js";
import { JUNGLECTL, useCommandLine } from "../support/cli.js";
import { Debugger } from "./emulator/debugger.js";
import { freshEfuses, freshFlash } from "./emulator/memories.js";
import { Qemu } from "./emulator/qemu.js";
import { FILES, QEMU } from "./tools.js";

const WITH_GPIO0_LOW = ["-global", "driver=esp32.gpio,property=strap_mode,value=0x0f"];
/** The ROM's `uart_tx_flush`, which esptool's stub calls, waits here for a flag to clear that QEMU holds set. */
const ENDLESS_WAIT = { address: 0x4000929e, code: Buffer.of(0x47, 0x88, 0xf7) };
const NO_OPERATION = Buffer.of(0xf0, 0x20, 0x00);

describe("the loader in the emulated ESP32's ROM", () => {
  const cli = useCommandLine();

  async function flashOnto(flash, ...options) {
    const [flashFile, efuseFile] = [cli.path("flash.bin"), cli.path("efuse.bin")];
    writeFileSync(flashFile, flash);
    writeFileSync(efuseFile, freshEfuses());
    const qemu = await Qemu.start(QEMU, cli.path(""), { flashFile, efuseFile }, WITH_GPIO0_LOW);
    const debug = new Debugger(qemu.debugSocket);
    if ((await debug.readCode(ENDLESS_WAIT.address, 3)).equals(ENDLESS_WAIT.code))
      debug.writeCode(ENDLESS_WAIT.address, NO_OPERATION);
    // It runs until it is killed.
    debug.run().catch(() => {});
    const pty = await Pty.open();
    pty.far.stdout.pipe(qemu.serial).pipe(pty.far.stdin);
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
      await qemu.kill();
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
});
