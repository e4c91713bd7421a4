// What a file is, by its first bytes and never by its name. Nothing here decodes a pixel.
import type { PhotoSize } from "./camera.js";
import { damaged, PhotoRefusal } from "./refusal.js";

export const MAX_PHOTO_BYTES = 64 * 1024 * 1024;
export const MAX_MEGAPIXELS = 65;

/** The size is as stored, before any turning. */
export interface PhotoFile extends PhotoSize {
  readonly format: "jpeg" | "png";
}

const EXPORT = "export it as a JPEG";
/** Each pattern is matched against the first bytes, read as Latin-1. */
const OTHER_FORMATS: readonly (readonly [pattern: RegExp, what: string, advice: string])[] = [
  [/^.{4}ftyp(avi[fs]|mif1.*avif)/s, "an AVIF photo", EXPORT],
  [
    /^.{4}ftyp(hei[cxms]|hev[cx]|m[is]f1)/s,
    "a HEIC photo",
    `${EXPORT}, or on an iPhone set Camera, Formats to Most Compatible`,
  ],
  [/^.{4}ftyp(qt|mp4|iso|3gp)/s, "a video", "take a still photo, as a JPEG"],
  [/^RIFF.{4}WEBP/s, "a WebP picture", EXPORT],
  [/^GIF8[79]a/, "a GIF picture", EXPORT],
  [/^BM.{4}\0{4}/s, "a BMP picture", EXPORT],
  [/^(II\*\0|MM\0\*)/, "a TIFF or raw photo", EXPORT],
  [/^(\xff\n|.{4}JXL )/s, "a JPEG XL photo", "export it as an ordinary JPEG"],
  [/^%PDF/, "a PDF document", "use the photo itself"],
];

/** The markers that start a frame. The three others in their range are tables. */
function isFrameMarker(marker: number): boolean {
  return marker >= 0xc0 && marker <= 0xcf && ![0xc4, 0xc8, 0xcc].includes(marker);
}

/** Steps from segment to segment, as a thumbnail inside one has a size of its own. */
function jpegSize(view: DataView): PhotoSize {
  for (let at = 2; at + 9 <= view.byteLength;) {
    const marker = view.getUint8(at + 1);
    if (view.getUint8(at) !== 0xff || marker === 0xff || marker === 0) at++;
    else if (isFrameMarker(marker)) return { width: view.getUint16(at + 7), height: view.getUint16(at + 5) };
    else at += 2 + view.getUint16(at + 2);
  }
  throw damaged();
}

function pngSize(view: DataView): PhotoSize {
  if (view.byteLength < 24) throw damaged();
  return { width: view.getUint32(16), height: view.getUint32(20) };
}

function formatOf(bytes: Uint8Array): PhotoFile["format"] {
  const start = String.fromCharCode(...bytes.subarray(0, 32));
  if (start.startsWith("\xff\xd8\xff")) return "jpeg";
  if (start.startsWith("\x89PNG\r\n\x1a\n")) return "png";
  if (start === "")
    throw new PhotoRefusal("format", "the file is empty; copy the photo from the phone again");
  const [, what, advice] = OTHER_FORMATS.find(([pattern]) => pattern.test(start)) ?? [];
  throw new PhotoRefusal(
    "format",
    what ? `it is ${what}, which cannot be read; ${advice}` : "it is not a JPEG or PNG photo",
  );
}

/** Throws a PhotoRefusal unless this is a JPEG or PNG within the limits. */
export function inspectPhoto(bytes: Uint8Array): PhotoFile {
  const tooLarge = (size: string): PhotoRefusal =>
    new PhotoRefusal("too-large", `the photo ${size}; set the camera to 12 megapixels, which is plenty`);
  const format = formatOf(bytes);
  if (bytes.length > MAX_PHOTO_BYTES) throw tooLarge(`is larger than the limit of ${MAX_PHOTO_BYTES} bytes`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { width, height } = format === "jpeg" ? jpegSize(view) : pngSize(view);
  if (width * height === 0) throw damaged();
  if (width * height > MAX_MEGAPIXELS * 1e6)
    throw tooLarge(`has ${width} by ${height} pixels, more than the limit of ${MAX_MEGAPIXELS} megapixels`);
  return { format, width, height };
}
