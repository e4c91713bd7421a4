/** ESP32 application images, laid out as ESP-IDF's `esp_app_format.h` describes and with nothing of the firmware's. */
import { createHash } from "node:crypto";
import { Random } from "../../simulator/random.js";

export interface ImageOptions {
  readonly version?: string;
  readonly product?: string;
  /** A multiple of 16, and at least 400. */
  readonly sizeBytes?: number;
  /** The share of the bytes that is noise; the rest is zeros. */
  readonly noise?: number;
  readonly chipId?: number;
}

/** Sets the SHA-256 that ends an image. */
export function seal(image: Buffer): Buffer {
  createHash("sha256")
    .update(image.subarray(0, -32))
    .digest()
    .copy(image, image.length - 32);
  return image;
}

/** Three segments, of which the second is empty. */
export function makeImage({
  version = "0.2.0",
  product = "jungle-tv",
  sizeBytes = 9008,
  noise = 0.5,
  chipId = 0,
}: ImageOptions = {}): Buffer {
  const image = Buffer.alloc(sizeBytes);
  const random = new Random(1, version);
  image.set([0xe9, 3]);
  image.writeUInt16LE(chipId, 12);
  image[23] = 1;
  const dataBytes = sizeBytes - 24 - 3 * 8 - 4 - 32;
  const firstBytes = 256 + 4 * Math.floor((dataBytes - 256) / 12);
  let at = 24;
  let checksum = 0xef;
  for (const lengthBytes of [firstBytes, 0, dataBytes - firstBytes]) {
    image.writeUInt32LE(0x3f400020, at);
    image.writeUInt32LE(lengthBytes, at + 4);
    const data = image.subarray(at + 8, at + 8 + lengthBytes);
    for (let index = 0; index < lengthBytes; index++)
      if (index % 200 < 200 * noise) data[index] = random.byte();
    if (at === 24) {
      data.fill(0, 0, 80).writeUInt32LE(0xabcd5432);
      data.write(version, 16);
      data.write(product, 48);
    }
    for (const byte of data) checksum ^= byte;
    at += 8 + lengthBytes;
  }
  image[sizeBytes - 33] = checksum;
  return seal(image);
}
