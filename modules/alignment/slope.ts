import type { Board } from "../board/board.js";
import type { Picture } from "../picture/picture.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Report } from "../support/progress.js";
import type { Work } from "../support/tasks.js";
import type { Dialogue } from "./dialogue.js";

export const SLOPE = "v-slope";

export interface SlopeParts {
  readonly board: Board;
  readonly dialogue: Dialogue;
  readonly picture: Picture;
}

export function blanksHalf({ board }: Pick<SlopeParts, "board">): boolean {
  return board.chip.abilities.patterns.includes("half");
}

/** The blanking starts where the chip's ramp passes its middle, so the slope is right once that is the picture's middle. */
export function* alignSlope({ dialogue, picture }: SlopeParts, report: Report): Work {
  picture.update({ pattern: "half" });
  const text = `Show a ruler or a crosshatch. Move ${SLOPE} until the black starts at its middle line.`;
  yield* dialogue.ask({ text, controls: [SLOPE] }, report);
  picture.update({ pattern: "none" });
}

freezeGenerators(alignSlope);
