/** Holds a photo against the one before it, and the moves that were made in between. */
import type { RasterErrors } from "../../modules/alignment/closed-loop.js";
import type { RasterQuantity } from "../../chips/chip.js";
import type { Grid, PictureFigures } from "../photo/figures.js";
import { errorsOf, RESOLUTION, targetsFor } from "./targets.js";

/** A control's effect lies between these multiples of the typical one, either way. */
const LEAST_GAIN = 0.6;
const MOST_GAIN = 1.5;
const RESOLUTIONS_TO_NOTICE = 3;

export interface Step {
  readonly before: PictureFigures;
  /** How far the moves would typically take each quantity. */
  readonly expected: RasterErrors;
  readonly overscanPercent: number;
}

function changeOf(
  { before, overscanPercent }: Step,
  figures: PictureFigures,
  quantity: RasterQuantity,
): number {
  const [from, to] = [before, figures].map(
    (each) => errorsOf(each, targetsFor(each, overscanPercent))[quantity]!,
  );
  return Math.abs(to - from);
}

/** The photo shows none of the moves, though some were large enough to see. */
export function looksUnmoved(step: Step, figures: PictureFigures): boolean {
  const noticeable = (Object.keys(step.expected) as RasterQuantity[]).filter(
    (quantity) => step.expected[quantity]! >= RESOLUTIONS_TO_NOTICE * RESOLUTION[quantity]!,
  );
  return (
    noticeable.length > 0 &&
    noticeable.every((quantity) => changeOf(step, figures, quantity) < step.expected[quantity]! / 3)
  );
}

/**
 * A grid with no mark is measured from the line nearest the screen's middle. A shift that went the wrong way can bring
 * the next line there, and the loop would then centre that one. The size of the move tells which line it is.
 */
export function followMiddle(step: Step, figures: PictureFigures, grid: Grid): PictureFigures {
  const follow = (
    name: "centreXPercent" | "centreYPercent",
    quantity: RasterQuantity,
    cellPercent: number,
  ): number => {
    const expected = step.expected[quantity];
    if (expected === undefined) return figures[name];
    const noise = RESOLUTION[quantity]!;
    const fits = (place: number): boolean => {
      const change = changeOf(step, { ...figures, [name]: place }, quantity);
      return change >= LEAST_GAIN * expected - noise && change <= MOST_GAIN * expected + noise;
    };
    return [0, -1, 1].map((cells) => figures[name] + cells * cellPercent).find(fits) ?? figures[name];
  };
  return {
    ...figures,
    centreXPercent: follow("centreXPercent", "horizontal", figures.widthPercent / grid.columns),
    centreYPercent: follow("centreYPercent", "centre", figures.heightPercent / grid.rows),
  };
}
