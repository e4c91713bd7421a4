/** The one file that a blank ESP32 gets: bootloader, partition table, boot record and firmware, each at its place in the flash. */
import type { Sha256 } from "../../modules/hardware/ports.js";
import { wrongUse } from "../../modules/support/refusal.js";
import { inspectImage, MAX_IMAGE_FILE_BYTES } from "../link/update.js";

export const BOOTLOADER_AT = 0x1000;
const TABLE_AT = 0x8000;
const FIRMWARE_AT = 0x10000;
export const MAX_FIRST_IMAGE_BYTES = FIRMWARE_AT + MAX_IMAGE_FILE_BYTES;

const IMAGE_MAGIC = 0xe9;
const HEADER_BYTES = 24;
const ROW_BYTES = 32;
const ROW_MAGIC = 0xaa;

export interface Hashes {
  createSha256(): Sha256;
  md5(bytes: Uint8Array): Uint8Array;
}

export interface FirstImage {
  readonly version: string;
  readonly bytes: Uint8Array;
}

function holdsAt(bytes: Uint8Array, at: number, digest: Uint8Array): boolean {
  return digest.every((byte, index) => bytes[at + index] === byte);
}

/** Its segments are followed by padding to 16 bytes, which ends in a checksum, and then by a SHA-256. */
function isBootloaderWhole(bootloader: Uint8Array, hash: Sha256): boolean {
  const view = new DataView(bootloader.buffer, bootloader.byteOffset, bootloader.length);
  let end = HEADER_BYTES;
  for (let segment = 0; segment < bootloader[1] && end + 8 < bootloader.length; segment++)
    end += 8 + view.getUint32(end + 4, true);
  end += 16 - (end % 16);
  hash.update(bootloader.subarray(0, end));
  return holdsAt(bootloader, end, hash.digest());
}

/** The row after the last partition ends with the MD5 of those before it. */
function isTableWhole(table: Uint8Array, { md5 }: Hashes): boolean {
  let end = 0;
  while (table[end] === ROW_MAGIC) end += ROW_BYTES;
  return end > 0 && holdsAt(table, end + ROW_BYTES / 2, md5(table.subarray(0, end)));
}

export function readFirstImage(bytes: Uint8Array, hashes: Hashes): FirstImage {
  if (bytes[0] === IMAGE_MAGIC)
    throw wrongUse(
      'it is an update file, which has no bootloader; take the one that ends in "first-flash.bin"',
    );
  if (bytes[BOOTLOADER_AT] !== IMAGE_MAGIC) throw wrongUse("it is not a first-flash image of Jungle");
  const isWhole =
    bytes.length > FIRMWARE_AT &&
    isBootloaderWhole(bytes.subarray(BOOTLOADER_AT, TABLE_AT), hashes.createSha256()) &&
    isTableWhole(bytes.subarray(TABLE_AT, FIRMWARE_AT), hashes);
  if (!isWhole) throw wrongUse("its bootloader or partition table is damaged; download it again");
  return { version: inspectImage(bytes.subarray(FIRMWARE_AT), hashes.createSha256()).version, bytes };
}
