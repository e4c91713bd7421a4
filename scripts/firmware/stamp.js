// The SDK names every app "xs_esp32". This writes our own name and version over that, and seals the image again.
import { createHash } from "node:crypto";
import { Failure } from "./toolchain.js";

const DESCRIPTION_AT = 32;
const DESCRIPTION_MAGIC = 0xabcd5432;
const TEXT_BYTES = 32;
const HASH_BYTES = 32;

function sha256(bytes) {
  return createHash("sha256").update(bytes).digest();
}

/** Returns a copy of an ESP32 application image with `name` and `version` in its `esp_app_desc_t`. */
export function stampImage(original, { name, version }) {
  const image = Buffer.from(original);
  const hashAt = image.length - HASH_BYTES;
  if (
    hashAt < DESCRIPTION_AT + 256 ||
    image.readUInt32LE(DESCRIPTION_AT) !== DESCRIPTION_MAGIC ||
    !sha256(image.subarray(0, hashAt)).equals(image.subarray(hashAt))
  ) {
    throw new Failure("The build made no application image that ends in its SHA-256.");
  }
  for (const [text, at] of [
    [version, DESCRIPTION_AT + 16],
    [name, DESCRIPTION_AT + 48],
  ]) {
    if (Buffer.byteLength(text) >= TEXT_BYTES)
      throw new Failure(`"${text}" is too long for an image's header.`);
    image.fill(0, at, at + TEXT_BYTES).write(text, at);
    // The checksum, just before the hash, is an exclusive or over the segments.
    for (let index = at; index < at + TEXT_BYTES; index++)
      image[hashAt - 1] ^= original[index] ^ image[index];
  }
  sha256(image.subarray(0, hashAt)).copy(image, hashAt);
  return image;
}
