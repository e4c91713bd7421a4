// MozJPEG, built as WebAssembly. A decoder in JavaScript takes several times the time and the memory.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import loadDecoder from "@jsquash/jpeg/codec/dec/mozjpeg_dec.js";
import type { Pixels } from "./pixels.js";
import { damaged, PhotoRefusal } from "./refusal.js";

const WASM = "@jsquash/jpeg/codec/dec/mozjpeg_dec.wasm";
/** After these the decoder carries on with grey or shifted blocks, which would move the lines. */
const LOST_DATA = /premature end|bad huffman|bad arithmetic|instead of RST/i;

export async function decodeJpeg(bytes: Uint8Array): Promise<Pixels> {
  const complaints: string[] = [];
  // A new one for each photo, as it never gives memory back and is of no use after an error.
  const decoder = await loadDecoder({
    wasmBinary: readFileSync(createRequire(import.meta.url).resolve(WASM)),
    printErr: (line: string) => complaints.push(line),
  });
  let pixels: Pixels | null = null;
  try {
    pixels = decoder.decode(bytes, false);
  } catch {
    if (complaints.some((line) => /unsupported|not implemented|not supported/i.test(line)))
      throw new PhotoRefusal(
        "format",
        "it is a rare kind of JPEG, such as CMYK; export it as an ordinary one",
      );
  }
  if (!pixels || complaints.some((line) => LOST_DATA.test(line))) throw damaged();
  return pixels;
}
