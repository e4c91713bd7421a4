import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { VERSION } from "../../modules/support/version.js";
import { ROOT } from "../support/cli.js";

export const QEMU = process.env.ESP32_QEMU || "qemu-system-xtensa";
export const IMAGES = resolve(ROOT, process.env.JUNGLE_IMAGES || "build/firmware/bin/esp32/release/jungle");
export const FILES = Object.fromEntries(
  Object.entries({
    bootloader: "bootloader.bin",
    table: "partition-table.bin",
    bootRecord: "ota_data_initial.bin",
    app: `jungle-${VERSION}.bin`,
    firstFlash: `jungle-${VERSION}-first-flash.bin`,
    symbols: "xs_esp32.sym",
  }).map(([role, name]) => [role, join(IMAGES, name)]),
);

/** A line for each thing that the test needs and does not find. */
export function missingTools() {
  const machines = spawnSync(QEMU, ["-machine", "help"], { encoding: "utf8" });
  const file = Object.values(FILES).find((path) => !existsSync(path));
  const advice = "install Espressif's QEMU, and set ESP32_QEMU to its qemu-system-xtensa";
  return [
    file && `${file} is missing: run "npm run firmware", or set JUNGLE_IMAGES to the folder of a build.`,
    machines.error && `The emulator ${QEMU} is missing: ${advice}.`,
    !machines.error && !/^esp32 /m.test(machines.stdout) && `${QEMU} has no ESP32 machine: ${advice}.`,
    spawnSync("socat", ["-V"]).error && "socat is missing: install it, as it makes the serial port.",
  ].filter(Boolean);
}
