// Where a line stops between two others, the bezel has nearly always cut it short.
import type { CoveredLine } from "./covered-line.js";
import { CUT_DOUBTS, type Mark, marksAt, MOST_STEPS, type Station } from "./edge-marks.js";
import type { LineEnd } from "./line-ends.js";
import { Surfaces } from "./steps.js";
import type { Profile, Strip } from "./strip.js";

/** Just past a line across, a line may only have changed to a dimmer colour. */
const RECOLOURED_DOUBT = 0.25;

/** The profiles lie on both sides of the line that is cut. `across` is the line before the cut, if that is near. */
export function stationAtCut(
  strip: Strip,
  [one, other]: readonly Profile[],
  { along, out }: LineEnd,
  across?: CoveredLine,
): Station {
  const sample = 1 / strip.samplesPerCell;
  const { blurCells, glareCells } = strip.line;
  const channels = one.channels.map((values, channel) =>
    values.map((value, at) => (value + other.channels[channel][at]) / 2),
  );
  const surfaces = new Surfaces(strip, { along, levels: channels[0], channels }, across);
  const clear = out + 2 * blurCells + 2 * sample;
  const steps = surfaces.stepsBeyond(out - 3 * sample, MOST_STEPS);
  const outside = surfaces.sightBetween(clear, clear + 3 * sample).shade;
  const cut = { out, deviationCells: 0.7 * sample, doubt: CUT_DOUBTS.here, outside };

  const nearMarks = (): Mark[] => {
    const step = steps.find(
      (step) => step.size > 1.5 && step.out > out - sample && step.out < out + glareCells,
    );
    if (!step) return [cut];
    const atStep = { ...cut, out: step.out, deviationCells: step.deviationCells, outside: step.after };
    // The bezel's own step is more exact than the cut, if it is sharp. One before the cut is a dot's.
    if (step.out < out + 2 * sample) return [step.deviationCells < sample ? atStep : cut];
    return across ? [{ ...cut, doubt: RECOLOURED_DOUBT }, atStep] : [cut];
  };
  const near = nearMarks();
  const further = steps.filter((step) => step.out > Math.max(clear, near[near.length - 1].out));
  return { along, marks: [...near, ...marksAt(further, CUT_DOUBTS.further)] };
}
