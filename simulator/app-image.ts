/** The bootloader's own reading of ESP-IDF's `esp_app_format.h`. */
import type { HostCodecs } from "./codecs.js";

const MAGIC = 0xe9;
const SEGMENT_COUNT_AT = 1;
const MAX_SEGMENTS = 16;
const CHIP_ID_AT = 12;
const ESP32_CHIP_ID = 0;
const HASH_APPENDED_AT = 23;
const HEADER_BYTES = 24;
const SEGMENT_HEADER_BYTES = 8;
const SEGMENT_LENGTH_AT = 4;
const CHECKSUM_SEED = 0xef;
const HASH_BYTES = 32;

/** The checksum is the last byte of the 16-byte line in which the segments end. */
function checksumAt(segmentsEnd: number): number {
  return segmentsEnd | 15;
}

/** The smallest image that verifies: it has no segments and no hash. */
export function emptyImage(): Uint8Array {
  const image = new Uint8Array(checksumAt(HEADER_BYTES) + 1);
  image[0] = MAGIC;
  image[checksumAt(HEADER_BYTES)] = CHECKSUM_SEED;
  return image;
}

/** The length of the image that starts `bytes`, or null if `esp_image_verify` would refuse it. */
export function verifiedImageBytes(bytes: Uint8Array, codecs: HostCodecs | undefined): number | null {
  if (bytes.length < HEADER_BYTES || bytes[0] !== MAGIC) return null;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const segments = bytes[SEGMENT_COUNT_AT];
  if (segments > MAX_SEGMENTS || view.getUint16(CHIP_ID_AT, true) !== ESP32_CHIP_ID) return null;
  let at = HEADER_BYTES;
  let checksum = CHECKSUM_SEED;
  for (let segment = 0; segment < segments; segment++) {
    if (at + SEGMENT_HEADER_BYTES > bytes.length) return null;
    const end = at + SEGMENT_HEADER_BYTES + view.getUint32(at + SEGMENT_LENGTH_AT, true);
    if (end % 4 !== 0 || end > bytes.length) return null;
    for (at += SEGMENT_HEADER_BYTES; at < end; at++) checksum ^= bytes[at];
  }
  if (bytes[checksumAt(at)] !== checksum) return null;
  const hashAt = checksumAt(at) + 1;
  if (bytes[HASH_APPENDED_AT] !== 1 || !codecs) return hashAt;
  const hash = codecs.createSha256();
  hash.update(bytes.subarray(0, hashAt));
  return hash.digest().every((byte, index) => byte === bytes[hashAt + index]) ? hashAt + HASH_BYTES : null;
}
