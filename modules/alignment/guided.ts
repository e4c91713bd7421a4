import type { FieldHz } from "../../chips/signal.js";
import { deepFreeze } from "../support/freeze.js";
import type { Report } from "../support/progress.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import type { RasterErrors, RasterGauge } from "./closed-loop.js";
import type { Dialogue } from "./dialogue.js";
import { askForSource } from "./field-source.js";
import { alignRate, type GeometryResult, type RateParts } from "./geometry.js";
import { type ProcedureParts, runProcedure } from "./procedure.js";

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

export interface GuidedParts extends RateParts, ProcedureParts {
  readonly dialogue: Dialogue;
}

/** The owner, reading how much of a test pattern is hidden beyond each edge. */
function ownerGauge({ dialogue, board }: GuidedParts, report: Report): RasterGauge {
  const wantedShare = 1 - (2 * board.profile.overscanPercent) / 100;
  return {
    resolution: RESOLUTION,
    maxRounds: 8,
    trustedErrors: TRUSTED_ERRORS,
    *measure(): Work<RasterErrors> {
      const [top, bottom, left, right] = (yield* dialogue.ask(OVERSCAN_QUESTION, report)).map(
        (percent) => percent / 100,
      );
      const height = wantedShare / (1 - top - bottom);
      return { height: height - 1, centre: (height * (bottom - top)) / 2, horizontal: (right - left) / 2 };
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
    const rate = yield* alignRate(parts, ownerGauge(parts, report), fieldHz, report);
    return { rounds: rate.rounds, controls: rate.controls, rates: [rate] };
  }
  return runProcedure(parts, align());
}
