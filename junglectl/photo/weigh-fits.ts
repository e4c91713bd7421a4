// A photo from above or below may suit a sphere's face and a cylinder's about equally, and the two then differ in
// linearity by 2% or more. To take the better alone would hide that doubt.
import { mapFigures, type PictureFigures } from "./figures.js";
import type { Fit } from "./least-squares.js";
import { weightedMean } from "./numbers.js";

export interface Estimate {
  readonly figures: PictureFigures;
  /** Two standard deviations of the fit, which cannot know how far a real tube is from the model. */
  readonly uncertainty: PictureFigures;
}

/** It would be 2 if the fits' deviations were exact, but they are cautious. */
const COST_SCALE = 1.5;

/** The figures of rival fits, each weighed by its chance. Their disagreement adds to the uncertainty. */
export function weighFits(
  fits: readonly Fit[],
  figuresAt: (values: readonly number[]) => PictureFigures,
): Estimate {
  const leastCost = Math.min(...fits.map(({ cost }) => cost));
  const chances = fits.map(({ cost }) => Math.exp((leastCost - cost) / COST_SCALE));
  const expect = (value: (fit: Fit) => number): number => weightedMean(fits.map(value), chances);
  const figures = mapFigures((name) => expect(({ values }) => figuresAt(values)[name]));
  const uncertainty = mapFigures((name) => {
    const figureAt = (values: readonly number[]): number => figuresAt(values)[name];
    const variance = expect(
      (fit) => fit.deviationOf(figureAt) ** 2 + (figureAt(fit.values) - figures[name]) ** 2,
    );
    return 2 * Math.sqrt(variance);
  });
  return { figures, uncertainty };
}
