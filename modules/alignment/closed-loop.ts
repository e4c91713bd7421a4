import type { GeometryAxis } from "../../chips/chip.js";
import type { FieldHz } from "../../chips/signal.js";
import type { Board } from "../board/board.js";
import type { Controls } from "../controls/controls.js";
import type { Picture } from "../picture/picture.js";
import { deepFreeze, freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { Axis, type RasterErrors } from "./axis.js";
import { UnlabelledAxis } from "./unlabelled-axis.js";

export type { RasterErrors };

/** The measuring side of an alignment: the yoke sensor, the owner's eyes, or one day a camera. */
export interface RasterGauge {
  /** What it measures, and the least change of each that it shows for sure. */
  readonly resolution: RasterErrors;
  readonly maxRounds: number;
  /** Where measuring is dear: by round, the errors small enough to correct without another look. */
  readonly trustedErrors?: readonly number[];
  /**
   * For a gauge that rounds its readings. A picture that is nearly right in this round is only shifted, by half of what is
   * rounded to, and read once more. The mean of the two readings is twice as fine as either.
   */
  readonly dither?: { readonly round: number; readonly shifts: RasterErrors };
  measure(fieldHz: FieldHz): Work<RasterErrors>;
}

/** What may be left over with a control at its limit. */
const TOLERANCE: Required<RasterErrors> = deepFreeze({
  height: 0.01,
  centre: 0.01,
  horizontal: 0.015,
  width: 0.015,
  pincushion: 0.015,
  trapezium: 0.015,
  linearity: 0.05,
  sCorrection: 0.05,
});

export interface LoopResult {
  readonly rounds: number;
  readonly controls: Record<string, number>;
}

export interface LoopParts {
  readonly board: Board;
  readonly controls: Controls;
  readonly picture: Picture;
}

/** The solver also runs on the computer, which has no board. */
export interface SolverParts {
  readonly board: { readonly chip: Pick<Board["chip"], "abilities"> };
  readonly controls: Controls;
  readonly picture: Pick<Picture, "catchUp">;
}

export function measurableAxes({ board }: Pick<SolverParts, "board">, gauge: RasterGauge): GeometryAxis[] {
  return board.chip.abilities.geometry.filter(({ quantity }) => quantity in gauge.resolution);
}

/** Has each axis take its reading, less what the axes before it have done to that. */
function observe(axes: readonly Axis[], errors: RasterErrors, resolution: RasterErrors): void {
  const drifts: RasterErrors = {};
  for (const axis of axes) {
    const { steps, geometry } = axis;
    axis.drift = drifts[geometry.quantity] ?? 0;
    axis.observe(errors[geometry.quantity]!, resolution[geometry.quantity]!);
    axis.addSideEffects(steps, drifts);
  }
}

/**
 * Measures, then moves every control at once by what its learned slope says, until none wants to move.
 * The values stay in RAM; on a refusal the caller puts the old ones back.
 */
export function* solveGeometry(
  parts: SolverParts,
  gauge: RasterGauge,
  fieldHz: FieldHz,
  onRound: (round: number, errors: RasterErrors) => void,
): Work<LoopResult> {
  const { controls, picture } = parts;
  const scope = { fieldHz };
  const axes = measurableAxes(parts, gauge).map((geometry) => {
    const value = controls.get(controls.named(geometry.control), scope);
    return geometry.directionShowsIn
      ? new UnlabelledAxis(geometry, value, gauge.resolution)
      : new Axis(geometry, value);
  });
  const untried = new Set(axes.filter((axis) => axis instanceof UnlabelledAxis));
  const leader = [...untried].find(({ isIndirect }) => isIndirect);
  let before: RasterErrors = {};
  for (let round = 1; round <= gauge.maxRounds; round++) {
    const errors = yield* gauge.measure(fieldHz);
    yield 0;
    onRound(round, errors);
    const shownIn = leader?.geometry.directionShowsIn;
    if (shownIn && round === 2) leader.learnDirection(errors[shownIn]! - before[shownIn]!);
    before = errors;
    observe(axes, errors, gauge.resolution);
    yield 0;

    const drifts: RasterErrors = {};
    const isTrying = untried.size > 0;
    const trusted = gauge.trustedErrors?.slice(0, round).at(-1) ?? 0;
    const isRough = axes.some(({ geometry }) => Math.abs(errors[geometry.quantity]!) >= trusted);
    const shifts = !isRough && round === gauge.dither?.round ? gauge.dither.shifts : undefined;
    let outOfReach: string | null = null;
    let moved = false;
    for (const axis of axes) {
      const { control, quantity, usefulMax } = axis.geometry;
      if (round === 1 && leader?.geometry.alsoMoves![quantity]) continue;
      const setting = controls.named(control);
      const resolution = gauge.resolution[quantity]!;
      axis.drift = drifts[quantity] ?? 0;
      let wanted: number;
      if (axis instanceof UnlabelledAxis && untried.delete(axis))
        wanted = axis.trial(...controls.limits(setting));
      else wanted = shifts ? axis.shifted(shifts[quantity] ?? 0, setting.max) : axis.aim(setting.max);
      const value = Math.min(controls.clamp(setting, wanted), usefulMax ?? setting.max);
      const leftOver = Math.abs(axis.errorAt(value));
      if (value !== wanted && leftOver > TOLERANCE[quantity] + resolution / 2) {
        outOfReach = `${control} is at its limit of ${value} and still ${(100 * leftOver).toFixed(1)}% off`;
      }
      moved ||= value !== axis.value;
      axis.addSideEffects(value - axis.value, drifts);
      axis.value = value;
      controls.set(setting, value, scope);
    }
    yield* picture.catchUp();
    if (shifts || (moved && (isTrying || isRough))) continue;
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

freezeGenerators(solveGeometry);
