/** The one file that a blank ESP32 gets: bootloader, partition table, boot record and firmware, each at its place in the flash. */
import type { Sha256 } from "../../modules/hardware/ports.js";
import { wrongUse } from "../../modules/support/refusal.js";
import { inspectImage, MAX_IMAGE_FILE_BYTES } from "../link/update.js";

export const BOOTLOADER_AT = 0x1000;
const TABLE_AT = 0x8000;
const FIRST_PARTITION_AT = 0x9000;
const FLASH_BYTES = 4 << 20;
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

/** Its segments are followed by padding to 16 bytes, which ends in a checksum, and then by a SHA-256. */
function isBootloaderWhole(bootloader: Uint8Array, hash: Sha256): boolean {
  const view = new DataView(bootloader.buffer, bootloader.byteOffset, bootloader.length);
  let end = HEADER_BYTES;
  for (let segment = 0; segment < bootloader[1] && end + 8 < bootloader.length; segment++)
    end += 8 + view.getUint32(end + 4, true);
  end += 16 - (end % 16);
  hash.update(bootloader.subarray(0, end));
  return hash.digest().every((byte, index) => bootloader[end + index] === byte);
}

/** The SDK gives it no checksum. Its partitions must follow each other, from its own end to that of the flash. */
function isTableWhole(table: Uint8Array): boolean {
  const view = new DataView(table.buffer, table.byteOffset, table.length);
  let end = FIRST_PARTITION_AT;
  for (let at = 0; table[at] === ROW_MAGIC && view.getUint32(at + 4, true) === end; at += ROW_BYTES)
    end += view.getUint32(at + 8, true);
  return end === FLASH_BYTES;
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
    isTableWhole(bytes.subarray(TABLE_AT, FIRMWARE_AT));
  if (!isWhole) throw wrongUse("its bootloader or partition table is damaged; download it again");
  return { version: inspectImage(bytes.subarray(FIRMWARE_AT), hashes.createSha256()).version, bytes };
}
