import type { Flash } from "../modules/hardware/ports.js";
import { verifiedImageBytes } from "./app-image.js";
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

  /** The length of the image here, or null if the bootloader would refuse it. */
  verifiedBytes(codecs: HostCodecs | undefined): number | null {
    return verifiedImageBytes(this.#flash?.bytes ?? this.#firstContents, codecs);
  }
}
