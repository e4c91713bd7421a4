import type { Flash } from "../modules/hardware/ports.js";
import type { HostCodecs } from "./codecs.js";
import { requireWithin, SECTOR_BYTES, type SimulatedFlash } from "./flash.js";

export const SLOT_BYTES = 0x1c0000;

/** An app partition. It takes its memory only when it is first changed, as most simulated sets see no update. */
export class AppSlot implements Flash {
  readonly sizeBytes: number = SLOT_BYTES;
  readonly sectorBytes: number = SECTOR_BYTES;
  readonly #firstContents: Uint8Array;
  readonly #createFlash: (sizeBytes: number) => SimulatedFlash;
  #flash: SimulatedFlash | undefined;

  constructor(firstContents: Uint8Array, createFlash: (sizeBytes: number) => SimulatedFlash) {
    this.#firstContents = firstContents;
    this.#createFlash = createFlash;
  }

  get flash(): SimulatedFlash {
    if (!this.#flash) {
      this.#flash = this.#createFlash(SLOT_BYTES);
      this.#flash.bytes.set(this.#firstContents);
    }
    return this.#flash;
  }

  read(offset: number, into: Uint8Array): void {
    requireWithin(this, offset, into.length);
    if (this.#flash) this.#flash.read(offset, into);
    else into.fill(0xff).set(this.#firstContents.subarray(offset, offset + into.length));
  }

  write(offset: number, bytes: Uint8Array): void {
    this.flash.write(offset, bytes);
  }

  eraseSector(sector: number): void {
    this.flash.eraseSector(sector);
  }

  /** The length of the image here, or null if ESP-IDF's `esp_image_verify` would refuse it. */
  verifiedBytes(codecs: HostCodecs | undefined): number | null {
    const bytes = this.#flash?.bytes ?? this.#firstContents;
    if (bytes[0] !== 0xe9 || bytes[1] > 16 || bytes[12] !== 0 || bytes[13] !== 0) return null;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let at = 24;
    let checksum = 0xef;
    for (let segment = 0; segment < bytes[1]; segment++) {
      if (at + 8 > bytes.length) return null;
      const end = at + 8 + view.getUint32(at + 4, true);
      if (end % 4 !== 0 || end > bytes.length) return null;
      for (at += 8; at < end; at++) checksum ^= bytes[at];
    }
    const hashAt = (at | 15) + 1;
    if (bytes[hashAt - 1] !== checksum) return null;
    if (bytes[23] !== 1 || !codecs) return hashAt;
    const hash = codecs.createSha256();
    hash.update(bytes.subarray(0, hashAt));
    return hash.digest().every((byte, index) => byte === bytes[hashAt + index]) ? hashAt + 32 : null;
  }
}
