import { inflateSync } from "node:zlib";
import { decode, type DecodedPng } from "fast-png";
import type { PhotoSize } from "./camera.js";
import type { Pixels } from "./pixels.js";
import { damaged } from "./refusal.js";

/** The decoder would unpack any amount, and fills in what is missing. */
function checkPackedRows(bytes: Uint8Array, { width, height }: PhotoSize): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const pieces: Uint8Array[] = [];
  for (let at = 8, type = ""; type !== "IEND"; at += 12 + view.getUint32(at)) {
    type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    if (type === "IDAT") pieces.push(bytes.subarray(at + 8, at + 8 + view.getUint32(at)));
  }
  inflateSync(Buffer.concat(pieces), { maxOutputLength: (8 * width + 8) * height });
}

/** Transparency is dropped. */
function toPixels({ width, height, depth, channels, palette, data: samples }: DecodedPng): Pixels {
  const data = new Uint8ClampedArray(4 * width * height).fill(255);
  const most = 2 ** depth - 1;
  const rowLength = depth < 8 ? Math.ceil((width * depth) / 8) : width * channels;
  const sampleAt = (row: number, index: number): number =>
    depth < 8
      ? (samples[row * rowLength + ((index * depth) >> 3)] >> (8 - depth - ((index * depth) & 7))) & most
      : samples[row * rowLength + index];
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0; x < width; x++, to += 4) {
      for (let colour = 0; colour < 3; colour++) {
        const sample = sampleAt(y, x * channels + (channels < 3 ? 0 : colour));
        data[to + colour] = palette && channels === 1 ? palette[sample][colour] : (255 * sample) / most;
      }
    }
  }
  return { width, height, data };
}

export function decodePng(bytes: Uint8Array, size: PhotoSize): Pixels {
  try {
    checkPackedRows(bytes, size);
    return toPixels(decode(bytes));
  } catch {
    throw damaged();
  }
}
