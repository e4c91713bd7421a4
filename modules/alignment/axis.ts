import type { GeometryAxis, RasterQuantity } from "../../chips/chip.js";
import { clamp } from "../support/numbers.js";
import { Refusal } from "../support/refusal.js";

/** A little over half a step, so that noise cannot rock a control between two equally good values. */
const SETTLED_STEPS = 0.55;
/** A change this many times the gauge's resolution is enough to learn a slope from. */
export const RESOLUTIONS_TO_LEARN = 4;
/** How far off a slope may be, which is how far a prediction is doubted. */
export const SLOPE_DOUBT = 0.2;
/** Of a control's range: no stride is long enough to throw the raster about. */
const LONGEST_STRIDE = 0.6;

/** How far each quantity is from its target: in picture heights or widths, or as a difference of ratios. */
export type RasterErrors = Partial<Record<RasterQuantity, number>>;

export interface Observation {
  readonly value: number;
  readonly reading: number;
  /** The best guess at the true error, and its variance in squared resolutions. */
  readonly error: number;
  readonly variance: number;
}

/** One control of a loop, and what has been learned of its effect. */
export class Axis {
  readonly geometry: GeometryAxis;
  value: number;
  /** How far other controls have moved its quantity since the last reading, or are about to. */
  drift = 0;
  protected perStep: number;
  protected last: Observation | null = null;

  constructor(geometry: GeometryAxis, value: number) {
    this.geometry = geometry;
    this.value = value;
    this.perStep = geometry.perStep;
  }

  /** Takes a reading of the error at the present value. Readings that agree are averaged. */
  observe(reading: number, resolution: number): void {
    const last = this.last;
    let error = reading;
    let variance = 1;
    if (last) {
      const predicted = this.errorAt(this.value);
      if (Math.abs(reading - predicted) < 2 * resolution) {
        const doubt = (SLOPE_DOUBT * (predicted - last.error)) / resolution;
        const predictedVariance = last.variance + doubt * doubt;
        variance = predictedVariance / (predictedVariance + 1);
        error = predicted + variance * (reading - predicted);
      }
      this.learnSlope(this.value - last.value, reading - last.reading - this.drift, resolution);
    }
    this.last = { value: this.value, reading, error, variance };
    this.drift = 0;
  }

  /** Since the last reading. */
  get steps(): number {
    return this.last ? this.value - this.last.value : 0;
  }

  /** Adds to `drifts` what a move does to the other quantities. */
  addSideEffects(steps: number, drifts: RasterErrors): void {
    const { alsoMoves, perStep } = this.geometry;
    const signedSteps = this.perStep * perStep > 0 ? steps : -steps;
    for (const name in alsoMoves) {
      const quantity = name as RasterQuantity;
      drifts[quantity] = (drifts[quantity] ?? 0) + signedSteps * alsoMoves[quantity]!;
    }
  }

  /** The value that should cancel the error. */
  aim(controlMax: number): number {
    const steps = -this.errorAt(this.value) / this.perStep;
    const longest = Math.ceil(controlMax * LONGEST_STRIDE);
    if (Math.abs(steps) < SETTLED_STEPS) return this.value;
    return this.value + clamp(Math.round(steps), -longest, longest);
  }

  /** The value that moves the quantity by `size`, towards the middle of the control's range. */
  shifted(size: number, controlMax: number): number {
    const steps = Math.round(Math.abs(size / this.perStep));
    return this.value + (2 * this.value < controlMax ? steps : -steps);
  }

  errorAt(value: number): number {
    const last = this.last!;
    return last.error + (value - last.value) * this.perStep + this.drift;
  }

  private learnSlope(steps: number, change: number, resolution: number): void {
    const { control, quantity, perStep } = this.geometry;
    const expected = Math.abs(steps * perStep);
    // Which way a shift goes depends on how the yoke is wired, but more size is always more height.
    const contrary = change * steps * this.perStep < 0 && Math.abs(change) > resolution;
    if (expected < RESOLUTIONS_TO_LEARN * resolution) {
      if (contrary && quantity !== "height") this.perStep = -this.perStep;
    } else if (Math.abs(change) < expected / 4) {
      // What other controls did meanwhile is only estimated, and may have hidden this one's effect.
      if (Math.abs(this.drift) < resolution)
        throw new Refusal(`${control} has no effect on what is measured`);
    } else if (contrary && quantity === "height") {
      throw new Refusal(`${control} moves the measured height the wrong way`);
    } else {
      this.perStep = change / steps;
    }
  }
}
