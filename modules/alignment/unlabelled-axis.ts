import type { GeometryAxis } from "../../chips/chip.js";
import { clamp } from "../support/numbers.js";
import { Refusal } from "../support/refusal.js";
import { Axis, type RasterErrors, RESOLUTIONS_TO_LEARN, SLOPE_DOUBT } from "./axis.js";

/** A gauge's resolution is about this many times the spread of its readings. */
const SPREADS_IN_RESOLUTION = 2;
/** A reading that is this many spreads from its prediction shows the prediction, or an earlier reading, to be wrong. */
const SURPRISE_SPREADS = 3;

/**
 * A control whose range is known but whose direction is not. A trial move finds that, and a Kalman filter then draws both
 * the error and the slope from all the readings, the trial's too.
 */
export class UnlabelledAxis extends Axis {
  readonly #resolutions: RasterErrors;
  #isProven = false;
  /** Like `last.variance`, these are in squared spreads of a reading. */
  #slopeVariance = 0;
  #covariance = 0;

  constructor(geometry: GeometryAxis, value: number, resolutions: RasterErrors) {
    super(geometry, value);
    this.#resolutions = resolutions;
  }

  /** Its direction shows in another control's quantity, so that control must wait while this one is tried. */
  get isIndirect(): boolean {
    return this.geometry.directionShowsIn !== this.geometry.quantity;
  }

  /** A first move that is just long enough to show the direction: half the time it goes the wrong way. */
  trial(min: number, max: number): number {
    const { alsoMoves, directionShowsIn, perStep } = this.geometry;
    const shownPerStep = Math.abs(this.isIndirect ? alsoMoves![directionShowsIn!]! : perStep);
    const noise = this.#resolutions[directionShowsIn!]! + SLOPE_DOUBT * Math.abs(this.drift);
    const steps = Math.ceil((RESOLUTIONS_TO_LEARN * noise) / shownPerStep);
    const [below, above] = [this.value - min, max - this.value];
    const goesUp = Math.min(below, above) >= steps ? this.errorAt(this.value) * perStep < 0 : above > below;
    return clamp(this.value + (goesUp ? steps : -steps), min, max);
  }

  /** For an indirect axis that has moved alone: `change` is that of the quantity in which its direction shows. */
  learnDirection(change: number): void {
    const { alsoMoves, directionShowsIn, perStep } = this.geometry;
    this.perStep = change * this.steps * alsoMoves![directionShowsIn!]! < 0 ? -perStep : perStep;
    this.#isProven = true;
  }

  override observe(reading: number, resolution: number): void {
    const { last, steps, drift, value } = this;
    const spread = resolution / SPREADS_IN_RESOLUTION;
    let error = reading;
    let variance = 1;
    if (last) {
      if (!this.isIndirect) this.checkDirection(reading - last.reading - drift, resolution);
      const predicted = this.errorAt(value);
      const surprise = (reading - predicted) / spread;
      const covariance = this.#covariance + steps * this.#slopeVariance;
      const doubt = Math.max(
        last.variance + steps * (this.#covariance + covariance) + ((2 * SLOPE_DOUBT * drift) / spread) ** 2,
        (surprise / SURPRISE_SPREADS) ** 2 - 1,
      );
      variance = doubt / (doubt + 1);
      error = predicted + variance * (reading - predicted);
      this.#covariance = covariance / (doubt + 1);
      this.#slopeVariance -= covariance * this.#covariance;
      this.perStep *= clamp(1 + (this.#covariance * (reading - predicted)) / this.perStep, 0.5, 2);
    } else {
      // Any slope within the doubt is as likely as another.
      this.#slopeVariance = ((SLOPE_DOUBT * this.perStep) / spread) ** 2 / 3;
    }
    this.last = { value, reading, error, variance };
    this.drift = 0;
  }

  /** Each step of an indirect axis upsets others, so it does not chase what the gauge cannot show. */
  override aim(controlMax: number): number {
    const isSettled =
      this.isIndirect && Math.abs(this.errorAt(this.value)) < this.#resolutions[this.geometry.quantity]! / 2;
    return isSettled ? this.value : super.aim(controlMax);
  }

  /** Narrow limits may have cut the trial short, and then every move has a say. */
  private checkDirection(change: number, resolution: number): void {
    const { control, perStep } = this.geometry;
    const expected = Math.abs(this.steps * perStep);
    if (expected >= 2 * RESOLUTIONS_TO_LEARN * resolution && Math.abs(change) < expected / 4)
      throw new Refusal(`${control} has no effect on what is measured`);
    const isTelling = expected > 2 * resolution;
    if (
      !this.#isProven &&
      change * this.steps * this.perStep < 0 &&
      (isTelling || Math.abs(change) > resolution)
    )
      this.perStep = -this.perStep;
    this.#isProven ||= isTelling;
  }
}
