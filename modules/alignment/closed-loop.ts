import type { GeometryAxis, RasterQuantity } from "../../chips/chip.js";
import type { FieldHz } from "../../chips/signal.js";
import type { Receiver } from "../receiver.js";
import { deepFreeze } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";

/** How far each quantity is from its target: in picture heights or widths, or as a difference of ratios. */
export type RasterErrors = Partial<Record<RasterQuantity, number>>;

/** The measuring side of an alignment: the yoke sensor, the owner's eyes, or one day a camera. */
export interface RasterGauge {
  /** What it measures, and the least change of each that it shows for sure. */
  readonly resolution: RasterErrors;
  readonly maxRounds: number;
  /** Where measuring is dear: once the directions are known, errors this small are corrected unseen. */
  readonly trustedError?: number;
  measure(fieldHz: FieldHz): Work<RasterErrors>;
}

/** What may be left over with a control at its limit. */
const TOLERANCE: Required<RasterErrors> = deepFreeze({
  height: 0.01,
  centre: 0.01,
  horizontal: 0.015,
  linearity: 0.05,
  sCorrection: 0.05,
});

/** A little over half a step, so that noise cannot rock a control between two equally good values. */
const SETTLED_STEPS = 0.58;
/** A change this many times the gauge's resolution is enough to learn a slope from. */
const RESOLUTIONS_TO_LEARN = 4;

/** One control and what has been learned of its effect. */
class Axis {
  readonly geometry: GeometryAxis;
  value: number;
  #perStep: number;
  #last: { value: number; error: number } | null = null;

  constructor(geometry: GeometryAxis, value: number) {
    this.geometry = geometry;
    this.value = value;
    this.#perStep = geometry.perStep;
  }

  learn(error: number, resolution: number): void {
    const { control, quantity, perStep } = this.geometry;
    const last = this.#last;
    const steps = last ? this.value - last.value : 0;
    this.#last = { value: this.value, error };
    if (!last) return;
    const change = error - last.error;
    const expected = Math.abs(steps * perStep);
    // Which way a shift goes depends on how the yoke is wired, but more size is always more height.
    const contrary = change * steps * this.#perStep < 0 && Math.abs(change) > resolution;
    if (expected < RESOLUTIONS_TO_LEARN * resolution) {
      if (contrary && quantity !== "height") this.#perStep = -this.#perStep;
    } else if (Math.abs(change) < expected / 4) {
      throw new Refusal(`${control} has no effect on what is measured`);
    } else if (contrary && quantity === "height") {
      throw new Refusal(`${control} moves the measured height the wrong way`);
    } else {
      this.#perStep = change / steps;
    }
  }

  /** The value that should cancel the error. No stride is long enough to throw the raster about. */
  aim(error: number, controlMax: number): number {
    const steps = -error / this.#perStep;
    const longestStride = Math.ceil(controlMax * 0.6);
    if (Math.abs(steps) < SETTLED_STEPS) return this.value;
    return this.value + Math.min(Math.max(Math.round(steps), -longestStride), longestStride);
  }

  errorAt(value: number, errorNow: number): number {
    return errorNow + (value - this.value) * this.#perStep;
  }
}

export interface LoopResult {
  readonly rounds: number;
  readonly controls: Record<string, number>;
}

export function measurableAxes({ board }: Receiver, gauge: RasterGauge): GeometryAxis[] {
  return board.chip.abilities.geometry.filter(({ quantity }) => quantity in gauge.resolution);
}

/**
 * Measures, then moves every control at once by what its learned slope says, until none wants to move.
 * The values stay in RAM; on a refusal the caller puts the old ones back.
 */
export function* solveGeometry(
  receiver: Receiver,
  gauge: RasterGauge,
  fieldHz: FieldHz,
  onRound: (round: number, errors: RasterErrors) => void,
): Work<LoopResult> {
  const { controls, picture } = receiver;
  const scope = { fieldHz };
  const axes = measurableAxes(receiver, gauge).map(
    (geometry) => new Axis(geometry, controls.get(controls.named(geometry.control), scope)),
  );
  for (let round = 1; round <= gauge.maxRounds; round++) {
    const errors = yield* gauge.measure(fieldHz);
    onRound(round, errors);
    let outOfReach: string | null = null;
    let moved = false;
    for (const axis of axes) {
      const { control, quantity } = axis.geometry;
      const setting = controls.named(control);
      const error = errors[quantity]!;
      const resolution = gauge.resolution[quantity]!;
      axis.learn(error, resolution);
      const wanted = Math.abs(error) <= resolution / 2 ? axis.value : axis.aim(error, setting.max);
      const value = Math.min(controls.clamp(setting, wanted), axis.geometry.usefulMax ?? setting.max);
      const leftOver = Math.abs(axis.errorAt(value, error));
      if (value !== wanted && leftOver > TOLERANCE[quantity] + resolution / 2) {
        outOfReach = `${control} is at its limit of ${value} and still ${(100 * leftOver).toFixed(1)}% off`;
      }
      moved ||= value !== axis.value;
      axis.value = value;
      controls.set(setting, value, scope);
    }
    picture.reload();
    const isSmall = ({ geometry }: Axis): boolean =>
      Math.abs(errors[geometry.quantity]!) <= (gauge.trustedError ?? 0);
    if (moved && !(round > 1 && axes.every(isSmall))) continue;
    if (outOfReach) throw new Refusal(`the target is out of reach at ${fieldHz} Hz: ${outOfReach}`);
    return {
      rounds: round,
      controls: Object.fromEntries(axes.map((axis) => [axis.geometry.control, axis.value])),
    };
  }
  throw new Refusal(
    `the geometry does not settle at ${fieldHz} Hz: the measurements disagree with each other`,
  );
}
