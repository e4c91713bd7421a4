import assert from "node:assert/strict";
import { type Chassis, REFERENCE_CHASSIS } from "../../simulator/chassis.js";
import type { PhilipsChip } from "../../simulator/models/philips-chip.js";
import { initialWrites } from "../support/initial-tables.js";
import { PAL, Workbench } from "./workbench.js";

export const VERSIONS = {
  TDA8376: REFERENCE_CHASSIS.tda8376,
  TDA8376A: { ...REFERENCE_CHASSIS.tda8376, variant: "A" },
  TDA8366: REFERENCE_CHASSIS.tda8366,
} as const satisfies Record<string, Chassis>;

export const ADDRESS = 0x8a >> 1;
export const POR = 0x80;
/** The decoder mode with STB set and the field rate left to the chip. */
export const RUNNING = 0xd0;

/** A Philips chip worked by hand, with PAL on its external input. */
export class PhilipsBench extends Workbench {
  readonly table: number[];

  constructor(chassis: Chassis = VERSIONS.TDA8376, seed = 1) {
    super(chassis.chip, { chassis, seed });
    this.table = initialWrites(chassis.chip).map(([, value]) => value);
    if (chassis.variant) this.table.push(0, 0, 0x19);
    this.table[0] |= 0x40;
    this.set.connect("av", PAL);
    this.supply(true);
  }

  get chip(): PhilipsChip {
    return this.set.chip as PhilipsChip;
  }

  statusBytes(): Uint8Array {
    return this.read(ADDRESS, 2);
  }

  awaitReset(): this {
    for (let reads = 0; this.status() & POR; reads++) {
      assert.ok(reads < 100, "POR never clears");
      this.set.advance(5);
    }
    return this;
  }

  /** Calibrated, and in standby. */
  load(): this {
    this.awaitReset().write(0, ...this.table);
    this.set.advance(100);
    return this;
  }

  /** Warm, running and unblanked. */
  run(): this {
    this.load().write(0x01, RUNNING);
    this.write(0x10, 0x20);
    this.set.advance(6000);
    return this;
  }
}
