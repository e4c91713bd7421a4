// The folder that is handed to owners. Any static host can serve it.
import { createHash } from "node:crypto";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Failure } from "./toolchain.js";

/** What is linked into the image: its licence, and the texts that must go with it, under the variable that names its folder. */
const COMPONENTS = [
  [
    "The Moddable SDK's runtime and XS engine",
    "LGPL 3.0 or later, with parts under Apache 2.0",
    "MODDABLE",
    ["licenses/NOTICE", "licenses/lgpl-3.0.txt", "licenses/gpl-3.0.txt"],
  ],
  [
    "ESP-IDF",
    "Apache 2.0, with parts under the licences that it lists",
    "IDF_PATH",
    ["LICENSE", "docs/en/COPYRIGHT.rst"],
  ],
  ["FreeRTOS", "MIT", "IDF_PATH", ["components/freertos/FreeRTOS-Kernel/LICENSE.md"]],
  ["Newlib", "BSD and similar licences", "IDF_PATH", ["components/esp_libc/COPYING.NEWLIB"]],
];

const ABOUT_SOURCE = `The firmware links the parts below. The Moddable SDK's source is at https://github.com/Moddable-OpenSource/moddable,
and ESP-IDF's at https://github.com/espressif/esp-idf. The LGPL lets you change the SDK and link it anew. For that, whoever
hands on these images must also offer Jungle's source of this version, whose docs/firmware.md says how to build it.
The libraries in the page are listed in page-licences.txt.`;

function notices(env) {
  const parts = COMPONENTS.flatMap(([name, licence, variable, files]) => [
    `${"=".repeat(100)}\n${name}: ${licence}\n${"=".repeat(100)}`,
    ...files.map((file) => {
      const path = join(env[variable], file);
      if (!existsSync(path)) throw new Failure(`A release must carry ${path}, which is missing.`);
      return readFileSync(path, "utf8");
    }),
  ]);
  return [ABOUT_SOURCE, ...parts].join("\n\n");
}

/** As the flash would hold them, from its start. */
function merge(images) {
  const { offset, bytes } = images.at(-1);
  const flash = Buffer.alloc(offset + bytes.length, 0xff);
  for (const image of images) flash.set(image.bytes, image.offset);
  return flash;
}

/** `images` have their `offset` and `bytes`, with the firmware last. Returns the name of the first-flash image. */
export function writeRelease(folder, { version, images, pageFolder, env }) {
  const firstFlash = `jungle-${version}-first-flash.bin`;
  const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
  const files = {
    [`jungle-${version}.bin`]: images.at(-1).bytes,
    [firstFlash]: merge(images),
    // For ESP Web Tools, which erases the settings unless it is told to ask.
    "manifest.json": json({
      name: "Jungle",
      version,
      new_install_prompt_erase: true,
      new_install_improv_wait_time: 0,
      builds: [{ chipFamily: "ESP32", parts: [{ path: firstFlash, offset: 0 }] }],
    }),
    "setup.json": json({ firstFlash }),
    "NOTICES.txt": notices(env),
  };
  rmSync(folder, { recursive: true, force: true });
  cpSync(pageFolder, folder, { recursive: true });
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  const sumOf = (name) =>
    createHash("sha256")
      .update(readFileSync(join(folder, name)))
      .digest("hex");
  const sums = readdirSync(folder)
    .sort()
    .map((name) => `${sumOf(name)}  ${name}\n`);
  writeFileSync(join(folder, "SHA256SUMS"), sums.join(""));
  return firstFlash;
}
