import type { Flash } from "../modules/hardware/ports.js";
import { Random } from "./random.js";

export const SETTINGS_BYTES = 128 * 1024;
export const SECTOR_BYTES = 4096;
const PAGE_BYTES = 256;
const ERASE_MS = 45;
const PAGE_MS = 0.7;
/** The share of its bits that a cut erase has reached. The extremes are the hardest to recognise. */
const TORN_ERASE_SHARES = [0, 0.001, 0.05, 0.5, 0.95, 0.999, 1];

export class PowerCut extends Error {
  override readonly name = "PowerCut";

  constructor() {
    super("the power failed during a flash operation");
  }
}

export function requireWithin(flash: Flash, offset: number, lengthBytes: number): void {
  if (!Number.isInteger(offset) || offset < 0 || offset + lengthBytes > flash.sizeBytes) {
    throw new RangeError(`${lengthBytes} bytes at ${offset} lie outside the flash`);
  }
}

/** NOR flash that can lose power at any step. On its own it takes no time, and works again after a cut. */
export class SimulatedFlash implements Flash {
  readonly sizeBytes: number;
  readonly sectorBytes: number = SECTOR_BYTES;
  readonly bytes: Uint8Array;
  /** By sector. */
  readonly eraseCounts: number[];
  /** One for each byte written and each sector erased so far. */
  steps = 0;
  bytesRead = 0;
  onBusy: (ms: number) => void = () => {};
  onPowerCut: () => void = () => {};
  readonly #seed: number;
  #cutAtStep = Infinity;

  /** `bytes` is used in place. */
  constructor(bytes: Uint8Array = new Uint8Array(SETTINGS_BYTES).fill(0xff), seed = 1) {
    if (bytes.length === 0 || bytes.length % SECTOR_BYTES !== 0) {
      throw new RangeError(`flash comes in sectors of ${SECTOR_BYTES} bytes, not ${bytes.length} bytes`);
    }
    this.bytes = bytes;
    this.sizeBytes = bytes.length;
    this.eraseCounts = new Array<number>(bytes.length / SECTOR_BYTES).fill(0);
    this.#seed = seed;
  }

  /** Lets `steps` more steps finish and tears the next. Infinity calls the cut off. */
  cutPowerAfter(steps: number): void {
    this.#cutAtStep = this.steps + steps;
  }

  read(offset: number, into: Uint8Array): void {
    requireWithin(this, offset, into.length);
    into.set(this.bytes.subarray(offset, offset + into.length));
    this.bytesRead += into.length;
  }

  write(offset: number, bytes: Uint8Array): void {
    requireWithin(this, offset, bytes.length);
    for (let index = 0; index < bytes.length; index++) {
      if (index === 0 || (offset + index) % PAGE_BYTES === 0) this.onBusy(PAGE_MS);
      if (this.steps >= this.#cutAtStep) this.#tearWrite(offset + index, bytes.subarray(index));
      this.bytes[offset + index] &= bytes[index];
      this.steps++;
    }
  }

  eraseSector(sector: number): void {
    if (this.eraseCounts[sector] === undefined) throw new RangeError(`the flash has no sector ${sector}`);
    const cells = this.bytes.subarray(sector * SECTOR_BYTES, (sector + 1) * SECTOR_BYTES);
    this.onBusy(ERASE_MS);
    this.eraseCounts[sector]++;
    if (this.steps >= this.#cutAtStep) this.#tearErase(cells);
    cells.fill(0xff);
    this.steps++;
  }

  /** A page is programmed as a whole, so the damage may reach beyond the byte whose turn it was. */
  #tearWrite(offset: number, unwritten: Uint8Array): never {
    const random = this.#tearingNoise();
    const restOfPage = Math.min(unwritten.length, PAGE_BYTES - (offset % PAGE_BYTES));
    const tornBytes = random.chance(0.5) ? 1 : restOfPage;
    for (let index = 0; index < tornBytes; index++)
      this.bytes[offset + index] &= unwritten[index] | random.byte();
    this.#losePower();
  }

  #tearErase(cells: Uint8Array): never {
    const random = this.#tearingNoise();
    const share = TORN_ERASE_SHARES[Math.floor(random.next() * TORN_ERASE_SHARES.length)];
    for (let index = 0; index < cells.length; index++) {
      for (let bit = 1; bit < 0x100 && cells[index] !== 0xff; bit <<= 1) {
        if (random.chance(share)) cells[index] |= bit;
      }
    }
    this.#losePower();
  }

  /** Differs from step to step, so that a sweep over cut points with one seed meets every kind of tear. */
  #tearingNoise(): Random {
    return new Random(this.#seed, `flash ${this.steps}`);
  }

  #losePower(): never {
    this.#cutAtStep = Infinity;
    this.onPowerCut();
    throw new PowerCut();
  }
}
