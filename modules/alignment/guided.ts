import type { FieldHz } from "../../chips/signal.js";
import { deepFreeze } from "../support/freeze.js";
import type { Report } from "../support/progress.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import type { RasterErrors, RasterGauge } from "./closed-loop.js";
import type { Dialogue } from "./dialogue.js";
import { askForSource } from "./field-source.js";
import { alignRate, type GeometryResult, type RateParts } from "./geometry.js";
import { Knob } from "./knob.js";
import { type ProcedureParts, runProcedure } from "./procedure.js";
import { alignSlope, blanksHalf, SLOPE } from "./slope.js";

/** For readings rounded to 1% of the picture. */
const RESOLUTION = deepFreeze({ height: 0.012, centre: 0.006, horizontal: 0.006 });

/** The first round only shows which way things go. */
const TRUSTED_ERRORS = deepFreeze([0, 0.013, 0.04]);

const OVERSCAN_QUESTION = deepFreeze({
  text:
    "Show the overscan ruler and read it at the top, bottom, left and right of the screen, in percent. " +
    "Where the picture stops short of the edge, give the gap as a negative number.",
  readings: ["top", "bottom", "left", "right"].map((name) => ({ name, min: -40, max: 40 })),
});

const SIDES_RESOLUTION = deepFreeze({ ...RESOLUTION, width: 0.01, pincushion: 0.014, trapezium: 0.014 });

/** The second round undoes the trial moves. */
const SIDES_TRUSTED_ERRORS = deepFreeze([0, 0, 0.05]);

/** Pincushion and trapezium add up the rounding of four to six readings, which is too coarse for one look. */
const SIDES_DITHER = deepFreeze({ round: 3, shifts: { centre: 0.005, horizontal: 0.005 } });

const SIDES_QUESTION = deepFreeze({
  text: "Show the side ruler. Read it at the middle of each edge, then at the sides just clear of the corners. A gap is negative.",
  readings: [
    ...OVERSCAN_QUESTION.readings,
    ...["top-left", "top-right", "bottom-left", "bottom-right"].map((name) => ({ name, min: -40, max: 40 })),
  ],
});

/** A screen's corners are round, so the sides are read at this share of the way from its middle to its top. */
const CORNER_REACH = 0.9;

export interface GuidedParts extends RateParts, ProcedureParts {
  readonly dialogue: Dialogue;
}

/** The owner, reading how much of a test pattern is hidden beyond each edge. */
function ownerGauge({ dialogue, board }: GuidedParts, report: Report): RasterGauge {
  const wantedShare = 1 - (2 * board.profile.overscanPercent) / 100;
  const hasSides = board.chip.abilities.geometry.some(({ quantity }) => quantity === "width");
  return {
    resolution: hasSides ? SIDES_RESOLUTION : RESOLUTION,
    maxRounds: 8,
    trustedErrors: hasSides ? SIDES_TRUSTED_ERRORS : TRUSTED_ERRORS,
    dither: hasSides ? SIDES_DITHER : undefined,
    *measure(): Work<RasterErrors> {
      const answer = yield* dialogue.ask(hasSides ? SIDES_QUESTION : OVERSCAN_QUESTION, report);
      const [top, bottom, left, right, ...corners] = answer.map((percent) => percent / 100);
      const height = wantedShare / (1 - top - bottom);
      const errors = {
        height: height - 1,
        centre: (height * (bottom - top)) / 2,
        horizontal: (right - left) / 2,
      };
      if (!hasSides) return errors;
      const [topLeft, topRight, bottomLeft, bottomRight] = corners;
      const shown = 1 - left - right;
      const [atTop, atBottom] = [shown / (1 - topLeft - topRight), shown / (1 - bottomLeft - bottomRight)];
      return {
        ...errors,
        horizontal: (right + topRight + bottomRight - left - topLeft - bottomLeft) / 6,
        width: wantedShare / shown - 1,
        pincushion: ((atTop + atBottom) / 2 - 1) / CORNER_REACH ** 2,
        trapezium: (atTop - atBottom) / CORNER_REACH,
      };
    },
  };
}

/** Geometry with no sensor, at the field rate of the source that shows the ruler. */
export function alignGuided(
  parts: GuidedParts,
  wantedHz: FieldHz | undefined,
  report: Report,
): Work<GeometryResult> {
  const { name, abilities } = parts.board.chip;
  if (wantedHz && (abilities.nativeFieldHz ?? wantedHz) !== wantedHz) {
    throw new Refusal(`the ${name} is made for ${abilities.nativeFieldHz} Hz alone`);
  }

  function* align(): Work<Omit<GeometryResult, "seconds">> {
    yield* parts.viewer.settled();
    const fieldHz = wantedHz ?? parts.picture.mode.fieldHz;
    yield* askForSource(parts, fieldHz, report);
    if (blanksHalf(parts)) yield* alignSlope(parts, report);
    const rate = yield* alignRate(parts, ownerGauge(parts, report), fieldHz, report);
    if (blanksHalf(parts)) rate.controls[SLOPE] = new Knob(parts, SLOPE).settle();
    return { rounds: rate.rounds, controls: rate.controls, rates: [rate] };
  }
  return runProcedure(parts, align());
}
