import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readPartitions } from "../../scripts/firmware/partitions.js";
import { writeRelease } from "../../scripts/firmware/release.js";
import { ROOT } from "../support/cli.js";
import { makeImage } from "../update/images.js";

export const SETTINGS_AT = 0x390000;
export const LICENCES = [
  ...["NOTICE", "lgpl-3.0.txt", "gpl-3.0.txt"].map((name) => `licenses/${name}`),
  ...[
    "LICENSE",
    "docs/en/COPYRIGHT.rst",
    "components/freertos/FreeRTOS-Kernel/LICENSE.md",
    "components/esp_libc/COPYING.NEWLIB",
  ],
];

function partitionTable() {
  const rows = Object.values(readPartitions()).map(({ offset, sizeBytes }) =>
    Uint32Array.of(0x50aa, offset, sizeBytes, 0, 0, 0, 0, 0),
  );
  return Buffer.concat(rows.map((row) => Buffer.from(row.buffer)));
}

/** A release of stand-in images and the built page, in `folder`/release. */
export function makeRelease(folder, licences = LICENCES) {
  const tools = join(folder, "tools");
  for (const name of licences) {
    mkdirSync(dirname(join(tools, name)), { recursive: true });
    writeFileSync(join(tools, name), `The text of ${name}.`);
  }
  const firstFlash = writeRelease(join(folder, "release"), {
    version: "0.2.0",
    images: [
      { offset: 0x1000, bytes: makeImage({ product: "bootloader", sizeBytes: 2000 }) },
      { offset: 0x8000, bytes: partitionTable() },
      { offset: 0x10000, bytes: makeImage({ sizeBytes: 60_000 }) },
    ],
    pageFolder: join(ROOT, "dist/page"),
    env: { MODDABLE: tools, IDF_PATH: tools },
  });
  return join(folder, "release", firstFlash);
}
