import type { Crc32 } from "../hardware/crc32.js";
import type { Sha256 } from "../hardware/ports.js";
import { type Refusal, wrongUse } from "../support/refusal.js";
import { quote } from "../support/text.js";
import { DESCRIPTION_BYTES, type Identity, parseDescription, parseVersion, PRODUCT } from "./identity.js";

const HEADER_BYTES = 24;
const SEGMENT_HEADER_BYTES = 8;
const HASH_BYTES = 32;
const IMAGE_MAGIC = 0xe9;
const MAX_SEGMENTS = 16;
const CHECKSUM_SEED = 0xef;

/** By `esp_chip_id_t`; the original ESP32 is 0. */
const OTHER_CHIPS: Readonly<Record<number, string | undefined>> = Object.freeze({
  2: "ESP32-S2",
  5: "ESP32-C3",
  9: "ESP32-S3",
  12: "ESP32-C2",
  13: "ESP32-C6",
  16: "ESP32-H2",
  18: "ESP32-P4",
  20: "ESP32-C61",
  23: "ESP32-C5",
  25: "ESP32-H21",
  28: "ESP32-H4",
  31: "ESP32-E22",
  32: "ESP32-S31",
});

/** An ESP8266's header has no chip number, so it is known by the upper half of its entry point. */
const ESP8266_ENTRY_PAGE = 0x4010;

const NO_APPLICATION = "the image is no application; it may be a bootloader";

type Part = "header" | "segment header" | "description" | "data" | "checksum" | "hash" | "end";

export interface ImageBounds {
  readonly slotBytes: number;
  /** Null if the sender has not said; whatever follows the image is then taken for padding. */
  readonly fileBytes: number | null;
}

export function requireFit(imageBytes: number, slotBytes: number): void {
  if (imageBytes > slotBytes)
    throw wrongUse(`the image is too large: it needs ${imageBytes} bytes, and a slot holds ${slotBytes}`);
}

function truncated(hasBytes: number): Refusal {
  return wrongUse(`the image is truncated: it ends after ${hasBytes} bytes`);
}

/** A word at a time where it can, which matters in an interpreter. */
function xorOf(bytes: Uint8Array): number {
  const aligned = (bytes.byteOffset | bytes.length) % 4 === 0;
  const units = aligned ? new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4) : bytes;
  let sum = 0;
  for (let index = 0, end = units.length; index < end; index++) sum ^= units[index];
  return (sum ^ (sum >> 8) ^ (sum >> 16) ^ (sum >> 24)) & 0xff;
}

/** Follows an ESP32 application image as it streams past, and refuses it at the first byte that rules it out. */
export class ImageChecker {
  /** Known after the first 288 bytes. */
  identity: Identity | null = null;

  readonly #bounds: ImageBounds;
  readonly #hash: Sha256 | null;
  readonly #crc32: Crc32 | undefined;
  readonly #field = new Uint8Array(DESCRIPTION_BYTES);
  readonly #view = new DataView(this.#field.buffer);
  #part: Part = "header";
  #partStart = 0;
  #partEnd = HEADER_BYTES;
  #position = 0;
  #segmentsLeft = 0;
  #segmentEnd = 0;
  #checksum = CHECKSUM_SEED;

  /** Without `hash` it checks all but the SHA-256. */
  constructor(bounds: ImageBounds, hash: Sha256 | null, crc32?: Crc32) {
    this.#crc32 = crc32;
    this.#bounds = bounds;
    this.#hash = hash;
  }

  /** Returns how many of the bytes belong to the image. */
  feed(bytes: Uint8Array): number {
    let taken = 0;
    while (taken < bytes.length && this.#part !== "end") {
      const part = this.#part;
      const piece = bytes.subarray(taken, taken + this.#partEnd - this.#position);
      if (part !== "hash") this.#hash?.update(piece);
      if (part === "data" || part === "description") this.#checksum ^= xorOf(piece);
      if (part !== "data") this.#field.set(piece, this.#position - this.#partStart);
      taken += piece.length;
      this.#position += piece.length;
      if (this.#field[0] !== IMAGE_MAGIC && part === "header") throw this.noImage();
      while (this.#position === this.#partEnd) this.endPart();
    }
    return taken;
  }

  finish(): Identity {
    if (this.#position === 0) throw wrongUse("the file is empty");
    if (this.#part !== "end") throw truncated(this.#position);
    return this.identity!;
  }

  private noImage(): Refusal {
    const hint = this.#field[0] === 0xff ? "; it may be a copy of the whole flash" : "";
    return wrongUse(`the file is not an ESP32 firmware image${hint}`);
  }

  private expect(part: Part, lengthBytes: number): void {
    this.#part = part;
    this.#partStart = this.#position;
    this.#partEnd = this.#position + lengthBytes;
  }

  private endPart(): void {
    switch (this.#part) {
      case "header":
        return this.takeHeader();
      case "segment header":
        return this.takeSegmentHeader();
      case "description":
        return this.takeDescription();
      case "data":
        if (this.#segmentsLeft > 0) return this.expect("segment header", SEGMENT_HEADER_BYTES);
        // The checksum is the last byte of a 16-byte line.
        return this.expect("checksum", 16 - (this.#position % 16));
      case "checksum":
        if (this.#field[this.#partEnd - this.#partStart - 1] !== this.#checksum)
          throw wrongUse("the image is damaged: its checksum is wrong");
        return this.expect("hash", HASH_BYTES);
      default:
        if (this.#hash?.digest().some((byte, index) => byte !== this.#field[index]))
          throw wrongUse("the image is damaged: its SHA-256 is wrong");
        return this.expect("end", Infinity);
    }
  }

  private takeHeader(): void {
    const chipId = this.#view.getUint16(12, true);
    this.#segmentsLeft = this.#field[1];
    if (this.#segmentsLeft < 1 || this.#segmentsLeft > MAX_SEGMENTS) throw this.noImage();
    const isEsp8266 = this.#view.getUint16(6, true) === ESP8266_ENTRY_PAGE;
    if (isEsp8266 || chipId !== 0) {
      const chip = isEsp8266 ? "ESP8266" : (OTHER_CHIPS[chipId] ?? `chip ${chipId}`);
      throw wrongUse(`the image is for ${chip}, not the original ESP32`);
    }
    if (this.#field[23] !== 1) throw wrongUse("the image carries no SHA-256");
    this.expect("segment header", SEGMENT_HEADER_BYTES);
  }

  private takeSegmentHeader(): void {
    const lengthBytes = this.#view.getUint32(4, true);
    if (lengthBytes % 4 !== 0) throw wrongUse("the image is damaged: a segment's length is not whole words");
    this.#segmentsLeft--;
    this.#segmentEnd = this.#position + lengthBytes;
    if (this.identity) return this.expectData();
    if (lengthBytes < DESCRIPTION_BYTES) throw wrongUse(NO_APPLICATION);
    this.expect("description", DESCRIPTION_BYTES);
  }

  private takeDescription(): void {
    const identity = parseDescription(this.#field, this.#crc32);
    if (!identity) throw wrongUse(NO_APPLICATION);
    if (identity.product !== PRODUCT)
      throw wrongUse(`the image is the firmware of ${quote(identity.product)}, not of ${PRODUCT}`);
    if (!parseVersion(identity.version))
      throw wrongUse(`the image's version, ${quote(identity.version)}, is not one of ours`);
    this.identity = identity;
    this.expectData();
  }

  /** A segment's length sets a floor under the image's, and the last one's fixes it. */
  private expectData(): void {
    const { slotBytes, fileBytes } = this.#bounds;
    const leastBytes = this.#segmentEnd - (this.#segmentEnd % 16) + 16 + HASH_BYTES;
    requireFit(leastBytes, slotBytes);
    if (fileBytes !== null && fileBytes < leastBytes) throw truncated(fileBytes);
    if (fileBytes !== null && fileBytes > leastBytes && this.#segmentsLeft === 0)
      throw wrongUse(`the file has ${fileBytes - leastBytes} bytes after the end of the image`);
    this.expect("data", this.#segmentEnd - this.#position);
  }
}
