/** What a photo shows that no register can mend. */
import type { PictureFigures } from "../photo/figures.js";
import { FIGURE_NAMES, type FigureName, FIGURES, quantityOf, showFigure, type Targets } from "./targets.js";

/** A control of the loop, and how far it may go. */
export interface Reach {
  readonly control: string;
  readonly quantity: string;
  readonly min: number;
  readonly max: number;
}

export interface Leftover {
  readonly figure: FigureName;
  readonly value: number;
  readonly target: number;
  /** The control that would mend it, if it were not at its limit. */
  readonly control: string | null;
  readonly text: string;
}

/** `shown` has the values that were in the photo, and `final` those that the loop has ended on. */
export function leftoversOf(
  figures: PictureFigures,
  targets: Targets,
  reaches: readonly Reach[],
  [shown, final]: readonly Readonly<Record<string, number>>[],
): Leftover[] {
  return FIGURE_NAMES.flatMap((figure) => {
    const { label, tolerance, remedy } = FIGURES[figure];
    const [value, target] = [figures[figure], targets[figure]];
    if (Math.abs(value - target) <= tolerance) return [];
    const reach = reaches.find(({ quantity }) => quantity === quantityOf(figure));
    const control = reach?.control ?? null;
    const at = reach && final[reach.control];
    if (reach && (at !== shown[reach.control] || (at !== reach.min && at !== reach.max))) return [];
    const why = reach ? `${control} is at its limit of ${at}` : "no register moves it";
    const text = `${label} is ${showFigure(figure, value)} against ${showFigure(figure, target)}, and ${why}; ${remedy}.`;
    return [{ figure, value, target, control, text }];
  });
}
