import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readPartitions } from "./partitions.js";
import { writeRelease } from "./release.js";
import { describeSizes, SYMBOLS } from "./sizes.js";
import { stampImage } from "./stamp.js";
import { configure, Failure, findSdk, mcconfigArguments, requireIdf, run, sdkFolders } from "./toolchain.js";

const OUTPUT = "build/firmware";
const RELEASE = "build/release";
const IDF_PROJECT = "xsProj-esp32";
const APP = "xs_esp32.bin";
const BOOTLOADER_OFFSET = 0x1000;
const TABLE_OFFSET = 0x8000;
const TABLE_BYTES = 0x1000;

/** Builds the images, makes a release of them, and says how to use it. */
export async function build() {
  const env = findSdk();
  requireIdf(env);
  configure(env);
  // Not at the top, as it needs the packages whose absence `findSdk` explains.
  const { writeProject } = await import("./bundle.js");
  const manifest = await writeProject(join(OUTPUT, "source"));
  const { tmp, bin } = sdkFolders(OUTPUT);
  const { otadata, ota_0: slot } = readPartitions();
  const product = JSON.parse(readFileSync("package.json", "utf8"));
  const updateFile = `jungle-${product.version}.bin`;
  const bootImages = [
    { offset: BOOTLOADER_OFFSET, roomBytes: TABLE_OFFSET - BOOTLOADER_OFFSET, file: "bootloader.bin" },
    { offset: TABLE_OFFSET, roomBytes: TABLE_BYTES, file: "partition-table.bin" },
    { offset: otadata.offset, roomBytes: otadata.sizeBytes, file: "ota_data_initial.bin" },
  ];
  const images = [...bootImages, { offset: slot.offset, roomBytes: slot.sizeBytes, file: updateFile }];

  // The SDK carries on when ESP-IDF fails, and would hand over the last build's image.
  for (const folder of [bin, join(tmp, IDF_PROJECT, "build")]) {
    for (const file of [APP, "xs_esp32.elf", SYMBOLS, updateFile])
      rmSync(join(folder, file), { force: true });
  }
  // The linker would keep every name that an earlier build had. Only ESP-IDF's slow part of that build stays.
  for (const name of existsSync(tmp) ? readdirSync(tmp) : []) {
    if (name !== IDF_PROJECT) rmSync(join(tmp, name), { recursive: true });
  }
  run(env, "mcconfig", ["-m", "-t", "build", ...mcconfigArguments(OUTPUT, manifest)], "The build failed.");
  const missing = [...bootImages.map(({ file }) => file), APP, SYMBOLS].find(
    (file) => !existsSync(join(bin, file)),
  );
  if (missing) throw new Failure(`The build failed: it made no ${missing}.`);
  const { size } = statSync(join(bin, APP));
  if (size > slot.sizeBytes)
    throw new Failure(`${APP} is ${size} bytes, and a slot holds ${slot.sizeBytes}.`);

  writeFileSync(join(bin, updateFile), stampImage(readFileSync(join(bin, APP)), product));

  run(env, process.execPath, ["scripts/build.js"], "The page could not be built.");
  const firstFlash = writeRelease(RELEASE, {
    version: product.version,
    images: images.map(({ offset, file }) => ({ offset, bytes: readFileSync(join(bin, file)) })),
    pageFolder: "dist/page",
    env,
  });
  // The image's test finds all that it needs in one folder.
  cpSync(join(RELEASE, firstFlash), join(bin, firstFlash));
  console.log(`
${describeSizes(bin, images)}

The release is in ${RELEASE}. Serve that folder to install from a browser, or use the command line.

For a board that is out of the set:  npx junglectl flash ${join(RELEASE, firstFlash)}
For a set that runs Jungle:          npx junglectl update ${join(RELEASE, updateFile)}`);
}
