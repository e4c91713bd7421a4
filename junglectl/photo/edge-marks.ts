// The places along one side where the screen's edge may be, each with how far it is doubted.
import { clamp, sum } from "./numbers.js";
import type { Shade } from "./shade.js";
import type { Step } from "./steps.js";

export interface Mark {
  readonly out: number;
  readonly deviationCells: number;
  /** From 0, where it is the first thing past the picture, to 1, where nothing speaks for it. */
  readonly doubt: number;
  /** If this is the edge, that is the bezel. */
  readonly outside: Shade;
  /** And this is glass that the picture does not reach, if there is any. */
  readonly unlit?: Shade;
}

/** A place along the side, with its marks from the inside out. */
export interface Station {
  readonly along: number;
  readonly marks: readonly Mark[];
}

/** The doubt in the edge being where the lines end, and in its being further out. */
export interface Doubts {
  readonly here: number;
  readonly further: number;
}

/** Where a line is cut short. */
export const CUT_DOUBTS: Doubts = { here: 0, further: 0.55 };
export const MOST_STEPS = 4;
const MOST_DOUBT = 0.75;

/** From 0, for a step that may be noise, to 1. */
function sureness({ size }: Step): number {
  return clamp((size - 1) / 1.5, 0, 1);
}

/** Each step that is passed on the way adds to the doubt, and a faint one less, for it may be a blemish. */
export function marksAt(steps: readonly Step[], doubt: number): Mark[] {
  return steps.map(({ out, deviationCells, size, before, after }, index) => {
    const passed = sum(
      steps
        .slice(0, index)
        .map((earlier) => sureness(earlier) * (0.1 + 0.3 * Math.min(1, earlier.size / size))),
    );
    const faint = 0.2 * (1 - sureness(steps[index]));
    return {
      out,
      deviationCells,
      doubt: Math.min(MOST_DOUBT, doubt + passed + faint),
      outside: after,
      unlit: before.shade,
    };
  });
}
