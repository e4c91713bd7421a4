/** Follows a chip's status bytes, for the field rate and colour system that go with the settled registers. */
import type { ChipStatus } from "../../chips/chip.js";
import type { Driver } from "../../chips/driver.js";
import { readField, type RegisterMap } from "../../chips/register-map.js";
import type { ColourSystem, FieldHz } from "../../chips/signal.js";
import { type RegisterTracker, TRUST } from "./registers.js";

export interface Signal {
  readonly fieldHz: FieldHz;
  readonly system: ColourSystem | null;
}

/** A controller reads a new signal before it blanks for it, while the registers still suit the old one. */
const READS_TO_BELIEVE = 4;

export class StatusTracker {
  /** The lengths of the reads, in bytes. */
  readonly lengths = new Set<number>();

  readonly #driver: Driver;
  readonly #map: RegisterMap;
  readonly #registers: RegisterTracker;
  #latest: Signal | undefined;
  #repeats = 0;
  #kept: Signal | undefined;

  constructor(driver: Driver, map: RegisterMap, registers: RegisterTracker) {
    this.#driver = driver;
    this.#map = map;
    this.#registers = registers;
  }

  get settled(): Signal | undefined {
    return this.atBest() ? this.#latest : (this.#kept ?? this.#latest);
  }

  read(bytes: readonly number[]): void {
    this.lengths.add(bytes.length);
    const signal = this.decode(bytes);
    if (!signal) return;
    const same = signal.fieldHz === this.#latest?.fieldHz && signal.system === this.#latest.system;
    this.#repeats = same ? this.#repeats + 1 : 1;
    // What is read behind a blank belongs to the picture that follows it.
    if (this.#registers.trust < TRUST.shown) this.#repeats = READS_TO_BELIEVE;
    this.#latest = signal;
    this.keep();
  }

  /** Call after a write, which may have brought the picture back. */
  keep(): void {
    if (this.atBest() && (!this.#kept || this.#repeats >= READS_TO_BELIEVE)) this.#kept = this.#latest;
  }

  private atBest(): boolean {
    return this.#registers.trust >= this.#registers.bestTrust;
  }

  private decode(bytes: readonly number[]): Signal | undefined {
    const { abilities } = this.#driver;
    const { statusBytes, statusFields } = this.#map;
    // A length that differs speaks against a guessed layout, and all ones is an idle bus.
    const fits = abilities.inferredLayout ? bytes.length === statusBytes : bytes.length >= statusBytes;
    if (!this.#driver.decode || !fits || bytes.every((byte) => byte === 0xff)) return undefined;
    // A driver only writes to the status, and fills in what its chip reports.
    const status = { sync: !abilities.reportsSync } as ChipStatus;
    const image = Uint8Array.from(bytes);
    this.#driver.decode((name) => readField(image, statusFields[name]), status);
    return status.sync
      ? { fieldHz: status.fieldHz, system: status.colourFound ? status.system : null }
      : undefined;
  }
}
