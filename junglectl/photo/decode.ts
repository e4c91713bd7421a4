// From a file's bytes to upright pixels. This file and its two decoders need Node; a browser decodes for itself.
import exifr from "exifr";
import { decodeJpeg } from "./decode-jpeg.js";
import { decodePng } from "./decode-png.js";
import { inspectPhoto } from "./file-kind.js";
import { type Pixels, shrink, turnUpright } from "./pixels.js";

/** A larger photo is shrunk to between this and twice this, as the measuring gains nothing from more. */
const ENOUGH_PIXELS = 1900;

export async function decodePhoto(bytes: Uint8Array): Promise<Pixels> {
  const file = inspectPhoto(bytes);
  const stored = file.format === "jpeg" ? await decodeJpeg(bytes) : decodePng(bytes, file);
  // Viewers show a photo whose EXIF data is broken as it is stored.
  const orientation = await exifr.orientation(bytes).catch(() => undefined);
  const { width, height } = stored;
  const factor = Math.min(width, height, Math.floor(Math.max(width, height) / ENOUGH_PIXELS));
  return turnUpright(shrink(stored, Math.max(1, factor)), orientation ?? 1);
}
