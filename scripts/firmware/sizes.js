import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { Failure } from "./toolchain.js";

export const SYMBOLS = "xs_esp32.sym";

const KIB = 1024;
const CODE_RAM_BYTES = 128 * KIB;
const SLOT_BYTES = 16;

/** From the symbol table that the SDK leaves beside the images. */
export function addressIn(symbolsFile, symbol) {
  const line = new RegExp(`^([\\da-f]{8}) .* ${symbol}$`, "m").exec(readFileSync(symbolsFile, "latin1"));
  if (!line) throw new Failure(`${symbolsFile} has no symbol ${symbol}.`);
  return parseInt(line[1], 16);
}

function line(name, bytes, roomBytes) {
  const share = roomBytes ? `, ${((100 * bytes) / roomBytes).toFixed(1)}% of ${roomBytes / KIB} KiB` : "";
  return `  ${name.padEnd(34)}${(bytes / KIB).toFixed(1).padStart(7)} KiB${share}`;
}

/** What the images in `folder` take of the flash that each has, and of the RAM. */
export function describeSizes(folder, images) {
  const span = (from, to) => addressIn(join(folder, SYMBOLS), to) - addressIn(join(folder, SYMBOLS), from);
  const { chunk, heap, stack, nativeStack } = JSON.parse(readFileSync("manifest.json", "utf8")).creation;
  return [
    "Flash",
    ...images.map(({ file, roomBytes }) => line(file, statSync(join(folder, file)).size, roomBytes)),
    "RAM",
    line("code", span("_iram_start", "_iram_end"), CODE_RAM_BYTES),
    line("static data", span("_data_start", "_bss_end")),
    line("the engine's heaps and stacks", chunk.initial + SLOT_BYTES * (heap.initial + stack) + nativeStack),
  ].join("\n");
}
