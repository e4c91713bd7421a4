import assert from "node:assert/strict";
import type { Hardware, I2cBus, OutputPin } from "../../modules/hardware/ports.js";
import { type ChipName, REFERENCE_CHASSIS } from "../../simulator/chassis.js";
import type { Station } from "../../simulator/signal.js";
import { SimulatedSet, type SimulatedSetOptions } from "../../simulator/simulated-set.js";
import { initialWrites } from "../support/initial-tables.js";
import { station as stationAt } from "../support/signals.js";

export { NTSC, PAL } from "../support/signals.js";

export const CHIP = 0x5d;
export const TUNER = 0x60;
export const I2C = { sda: 21, scl: 22, hz: 100_000, timeoutMs: 10 };
export const STATION_KHZ = 503_100;

/** The default frequency is a whole number of tuner steps with a 38.9 MHz IF. */
export function station(changes: Partial<Station> = {}): Station {
  return stationAt(STATION_KHZ, changes);
}

export function assertNear(actual: number, expected: number, tolerance = 1e-6): void {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

/** The values reach into the outer tenth at both ends of the range, and never leave it. */
export function assertSpans(values: readonly number[], low: number, high: number): void {
  const margin = (high - low) / 20;
  assertNear(Math.min(...values), low + margin, margin + 1e-9);
  assertNear(Math.max(...values), high - margin, margin + 1e-9);
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

export function share(count: number, trial: () => boolean): number {
  return times(count, trial).filter(Boolean).length / count;
}

/** A set without firmware, whose ports the test works by hand. */
export class Workbench {
  readonly set: SimulatedSet;
  readonly i2c: I2cBus;
  hardware!: Hardware;
  readonly #outputs = new Map<number, OutputPin>();

  constructor(chip: ChipName = "m52779sp", options: Partial<SimulatedSetOptions> = {}) {
    this.set = new SimulatedSet({
      chassis: REFERENCE_CHASSIS[chip],
      stations: [station()],
      firmware: (hardware) => (this.hardware = hardware),
      ...options,
    });
    this.set.plugIn();
    this.i2c = this.hardware.openI2c(I2C);
  }

  drive(pin: number | undefined, high: boolean): void {
    if (pin === undefined) return;
    if (!this.#outputs.has(pin)) this.#outputs.set(pin, this.hardware.openOutput(pin, high));
    this.#outputs.get(pin)?.write(high);
  }

  supply(on: boolean): this {
    this.drive(this.set.chassis.pins.supply, on);
    if (on) this.set.advance(50);
    return this;
  }

  /** Supply, the initial table, then line drive. */
  start(): this {
    this.supply(true);
    for (const [subAddress, value] of initialWrites(this.set.chassis.chip)) this.write(subAddress, value);
    this.drive(this.set.chassis.pins.lineDrive, true);
    return this;
  }

  write(subAddress: number, ...values: number[]): void {
    assert.ok(this.i2c.write(this.set.chip.usualAddress, Uint8Array.of(subAddress, ...values)));
  }

  read(address: number, count = 1): Uint8Array {
    const bytes = new Uint8Array(count);
    assert.ok(this.i2c.read(address, bytes));
    return bytes;
  }

  status(): number {
    return this.read(this.set.chip.usualAddress)[0];
  }

  divider(pictureKHz: number): [number, number] {
    const divider = Math.round((pictureKHz + (this.set.chassis.tuner?.ifKHz ?? 0)) / 62.5);
    return [divider >> 8, divider & 0xff];
  }

  sendToTuner(...bytes: number[]): void {
    assert.ok(this.i2c.write(TUNER, Uint8Array.from(bytes)));
  }

  /** Band first, by default the high band of the reference tuners. Returns when the tuner will lock. */
  tune(pictureKHz: number, band = this.set.chassis.tuner?.module === "uv1316" ? 0x04 : 0x30): number {
    this.sendToTuner(0x8e, band, ...this.divider(pictureKHz));
    return this.set.tuner.lockedAtMs;
  }

  tuneAndSettle(pictureKHz: number): void {
    this.advanceTo(this.tune(pictureKHz) + 200);
  }

  advanceTo(atMs: number): void {
    this.set.advance(atMs - this.set.nowMs);
  }

  assertBecomesTrueAt(atMs: number, condition: () => boolean): void {
    this.advanceTo(atMs - 0.5);
    assert.equal(condition(), false, "too early");
    this.advanceTo(atMs + 0.1);
    assert.equal(condition(), true, "too late");
  }
}
