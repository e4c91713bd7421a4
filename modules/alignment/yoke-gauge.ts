import type { FieldHz } from "../../chips/signal.js";
import type { Board } from "../board/board.js";
import type { RasterTarget } from "../board/profile.js";
import { readRasterTarget } from "../board/read-profile.js";
import type { Settings } from "../settings/settings.js";
import { deepFreeze } from "../support/freeze.js";
import { JsonReader } from "../support/json-reader.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import type { RasterErrors, RasterGauge } from "./closed-loop.js";
import { RampMeter } from "./ramp-meter.js";

const RESOLUTION = deepFreeze({ height: 0.004, centre: 0.004, linearity: 0.015, sCorrection: 0.015 });
/** Two fields, for the vertical stage to follow a change. */
const SETTLE_MS = 40;

export interface YokeParts {
  readonly board: Board;
  readonly settings: Settings;
}

export function openRampMeter({ board }: YokeParts): RampMeter {
  const { yoke } = board.profile;
  if (!board.chip.abilities.geometry.some(({ quantity }) => quantity === "height")) {
    throw new Refusal(
      `the ${board.chip.name} has no vertical size on the bus, so there is no loop to run; use "align guided"`,
    );
  }
  if (!yoke) throw new Refusal('this board does not sense the yoke current; use "align guided"');
  return new RampMeter(board.yokeVoltage!, board.clock, yoke);
}

/** The one captured from a picture that the owner approved, else the profile's. */
export function rasterTarget({ board, settings }: YokeParts): RasterTarget | undefined {
  const captured = new JsonReader(settings.alignment.get([board.chip.name, "target"]), "target", true);
  try {
    return captured.optional(readRasterTarget) ?? board.profile.yoke?.target;
  } catch {
    return board.profile.yoke?.target;
  }
}

export function yokeGauge(parts: YokeParts): RasterGauge {
  const meter = openRampMeter(parts);
  const target = rasterTarget(parts);
  if (!target)
    throw new Refusal('the profile has no yoke.target; get the picture right once, then "align capture"');
  const direction = parts.board.profile.yoke!.reversed ? -1 : 1;
  return {
    resolution: RESOLUTION,
    maxRounds: 9,
    *measure(fieldHz: FieldHz): Work<RasterErrors> {
      yield SETTLE_MS;
      const raster = yield* meter.measure(fieldHz);
      return {
        height: raster.heightMv / target.heightMv - 1,
        centre: (direction * (raster.centreMv - target.centreMv)) / target.heightMv,
        linearity: raster.linearityRatio - target.linearityRatio,
        sCorrection: raster.sRatio - target.sRatio,
      };
    },
  };
}
