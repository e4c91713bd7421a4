/** A photo as a phone would store it. */
import { encode as encodePng } from "fast-png";
import jpeg from "jpeg-js";
import type { PhotoCase } from "../../junglectl/simulation/camera/cases.js";
import { renderPhoto } from "../../junglectl/simulation/camera/render.js";
import type { Photo } from "../../junglectl/simulation/camera/scene.js";

/** As EXIF numbers them: 6 tells a viewer to turn the stored picture 90° clockwise, and 2, 4, 5 and 7 mirror it. */
export type Orientation = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8;

/** The pixels which, shown with that orientation, give the upright photo. */
export function asStored(photo: Photo, orientation: Orientation): Photo {
  if (orientation === 1) return photo;
  const isTurned = orientation >= 5;
  const [width, height] = isTurned ? [photo.height, photo.width] : [photo.width, photo.height];
  const fromRight = [2, 3, 6, 7].includes(orientation);
  const fromBottom = [3, 4, 7, 8].includes(orientation);
  const upright = new Uint32Array(photo.data.buffer, photo.data.byteOffset, width * height);
  const stored = new Uint32Array(width * height);
  for (let y = 0; y < photo.height; y++) {
    const down = fromBottom ? photo.height - 1 - y : y;
    for (let x = 0; x < photo.width; x++) {
      const across = fromRight ? photo.width - 1 - x : x;
      stored[isTurned ? across * width + down : down * width + across] = upright[y * photo.width + x];
    }
  }
  return { width, height, data: new Uint8ClampedArray(stored.buffer) };
}

/** A big-endian TIFF directory with the one tag. */
function exifWith(orientation: Orientation): Uint8Array {
  const header = [0x4d, 0x4d, 0, 42, 0, 0, 0, 8];
  const entry = [0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0];
  return Uint8Array.from([...new TextEncoder().encode("Exif\0\0"), ...header, 0, 1, ...entry, 0, 0, 0, 0]);
}

export function toJpeg(photo: Photo, quality = 90, orientation: Orientation = 1): Uint8Array {
  const image = { ...asStored(photo, orientation), exifBuffer: exifWith(orientation) };
  return jpeg.encode(image, quality).data;
}

export function toPng({ width, height, data }: Photo): Uint8Array {
  return encodePng({ width, height, data, channels: 4 }, { zlib: { level: 1 } });
}

export function jpegOf({ scene, jpegQuality, orientation }: PhotoCase): Uint8Array {
  return toJpeg(renderPhoto(scene), jpegQuality, orientation);
}
