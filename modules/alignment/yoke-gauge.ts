import type { FieldHz } from "../../chips/signal.js";
import type { Board } from "../board/board.js";
import type { RasterTarget } from "../board/profile.js";
import { readRasterTarget } from "../board/read-profile.js";
import type { Settings } from "../settings/settings.js";
import { deepFreeze, freezeGenerators } from "../support/freeze.js";
import { JsonReader } from "../support/json-reader.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { type AdcRipple, findRipple } from "./adc-ripple.js";
import type { LoopParts, RasterErrors, RasterGauge } from "./closed-loop.js";
import { RampMeter } from "./ramp-meter.js";

const RESOLUTION = deepFreeze({ height: 0.004, centre: 0.004, linearity: 0.015, sCorrection: 0.015 });
/** Two fields, for the vertical stage to follow a change. */
const SETTLE_MS = 40;
/** In picture heights. The gaps are unequal, so that no ripple's period fits them all. */
const SURVEY_SHIFTS: readonly number[] = deepFreeze([-0.14, -0.03, 0.14]);
/** Twice a round's: noise in the survey can pick the wrong wave, and no later round makes up for that. */
const SURVEY_READS = 1800;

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

function capturedTarget({ board, settings }: YokeParts): RasterTarget | undefined {
  const captured = new JsonReader(settings.alignment.get([board.chip.name, "target"]), "target", true);
  try {
    return captured.optional(readRasterTarget);
  } catch {
    return undefined;
  }
}

/** The one captured from a picture that the owner approved, else the profile's. */
export function rasterTarget(parts: YokeParts): RasterTarget | undefined {
  return capturedTarget(parts) ?? parts.board.profile.yoke?.target;
}

/** Slides the ramp along the ADC's range with the position control, and puts it back. */
function* surveyAdc(
  { board, controls, picture }: LoopParts,
  meter: RampMeter,
  fieldHz: FieldHz,
): Work<AdcRipple | undefined> {
  const axis = board.chip.abilities.geometry.find(({ quantity }) => quantity === "centre");
  if (!axis) return undefined;
  const setting = controls.named(axis.control);
  function* moveTo(value: number): Work {
    controls.set(setting, controls.clamp(setting, value), { fieldHz });
    yield 0;
    picture.reload(setting.name);
    yield SETTLE_MS;
  }
  const before = controls.get(setting, { fieldHz });
  const rampsMv: Float32Array[] = [];
  for (const shift of SURVEY_SHIFTS) {
    yield* moveTo(Math.round((axis.usefulMax ?? setting.max) / 2 + shift / axis.perStep));
    rampsMv.push(yield* meter.trace(fieldHz, SURVEY_READS));
  }
  yield* moveTo(before);
  return yield* findRipple(rampsMv);
}

export function yokeGauge(parts: YokeParts & LoopParts): RasterGauge {
  const meter = openRampMeter(parts);
  const target = rasterTarget(parts);
  if (!target)
    throw new Refusal('the profile has no yoke.target; get the picture right once, then "align capture"');
  const direction = parts.board.profile.yoke!.reversed ? -1 : 1;
  // A captured target was read through the same ripple, which therefore cancels.
  let needsSurvey = !capturedTarget(parts);
  let ripple: AdcRipple | undefined;
  return {
    resolution: RESOLUTION,
    maxRounds: 12,
    *measure(fieldHz: FieldHz): Work<RasterErrors> {
      if (needsSurvey) ripple = yield* surveyAdc(parts, meter, fieldHz);
      else yield SETTLE_MS;
      needsSurvey = false;
      const raster = yield* meter.measure(fieldHz, ripple);
      return {
        height: raster.heightMv / target.heightMv - 1,
        centre: (direction * (raster.centreMv - target.centreMv)) / target.heightMv,
        linearity: raster.linearityRatio - target.linearityRatio,
        sCorrection: raster.sRatio - target.sRatio,
      };
    },
  };
}

freezeGenerators(surveyAdc);
