import { FIELD_RATES_HZ, type FieldHz } from "../../chips/signal.js";
import type { RasterTarget } from "../board/profile.js";
import { readRasterTarget } from "../board/read-profile.js";
import { freezeGenerators } from "../support/freeze.js";
import { JsonReader } from "../support/json-reader.js";
import { type Report, secondsSince } from "../support/progress.js";
import { Refusal } from "../support/refusal.js";
import { supervised, type Work } from "../support/tasks.js";
import {
  type LoopParts,
  measurableAxes,
  type RasterErrors,
  type RasterGauge,
  solveGeometry,
} from "./closed-loop.js";
import { type FieldSourceParts, isShowing, runAt } from "./field-source.js";
import { Knob } from "./knob.js";
import { type ProcedureParts, runProcedure } from "./procedure.js";
import { openRampMeter, yokeGauge, type YokeParts } from "./yoke-gauge.js";

export type RateParts = LoopParts & FieldSourceParts;
export type GeometryParts = RateParts & ProcedureParts & YokeParts;

export interface RateResult {
  readonly fieldHz: FieldHz;
  /** From the raster running at this rate to the last measurement. */
  readonly seconds: number;
  readonly rounds: number;
  readonly controls: Record<string, number>;
}

export interface GeometryResult {
  readonly seconds: number;
  readonly rounds: number;
  /** At the field rate that was on the screen before, or else the only one aligned. */
  readonly controls: Record<string, number>;
  readonly rates: readonly RateResult[];
}

export function* alignRate(
  parts: RateParts,
  gauge: RasterGauge,
  fieldHz: FieldHz,
  report: Report,
): Work<RateResult> {
  const startedAtMs = parts.board.clock.nowMs();
  const axes = measurableAxes(parts, gauge);
  const onRound = (round: number, errors: RasterErrors): void => {
    const percents = axes.map(({ quantity }) => [quantity, Math.round(1e4 * errors[quantity]!) / 100]);
    report({
      stage: `${fieldHz} Hz`,
      percent: 100 - 100 / (round + 1),
      errors: Object.fromEntries(percents),
    });
  };
  const result = yield* supervised(solveGeometry(parts, gauge, fieldHz, onRound), () => {
    if (!parts.picture.mode.forceFieldRate && !isShowing(parts, fieldHz)) {
      throw new Refusal(`the ${fieldHz} Hz source went away during the alignment`);
    }
  });
  yield 0;
  for (const name of Object.keys(result.controls)) new Knob(parts, name).settle();
  return { fieldHz, seconds: secondsSince(parts.board.clock, startedAtMs), ...result };
}

/** The closed loop from the yoke current, at both field rates unless one is named. */
export function alignGeometry(
  parts: GeometryParts,
  onlyHz: FieldHz | undefined,
  report: Report,
): Work<GeometryResult> {
  const gauge = yokeGauge(parts);

  function* align(): Work<Omit<GeometryResult, "seconds">> {
    const shownHz = parts.picture.mode.fieldHz;
    const rates: RateResult[] = [];
    // The rate on the screen goes first, as it needs no other source.
    for (const fieldHz of onlyHz
      ? [onlyHz]
      : [shownHz, ...FIELD_RATES_HZ.filter((rate) => rate !== shownHz)]) {
      yield* runAt(parts, fieldHz, report);
      rates.push(yield* alignRate(parts, gauge, fieldHz, report));
    }
    return { rounds: rates.reduce((sum, { rounds }) => sum + rounds, 0), controls: rates[0].controls, rates };
  }
  return runProcedure(parts, align());
}

/** Takes the picture as it is now as the loop's target, for both field rates. */
export function captureTarget(parts: GeometryParts): Work<{ seconds: number; target: RasterTarget }> {
  const { board, picture, viewer, settings } = parts;
  const meter = openRampMeter(parts);

  function* capture(): Work<{ target: RasterTarget }> {
    // The owner has approved what is on the screen, this input's offsets included.
    yield 0;
    picture.useInputValues(true);
    yield* viewer.settled();
    if (!viewer.watcher?.identified) throw new Refusal("there is no picture to capture; show a source first");
    const measured = Object.entries(yield* meter.measure(picture.mode.fieldHz));
    const rounded = Object.fromEntries(
      measured.map(([name, value]) => [name, Math.round(1000 * value) / 1000]),
    );
    let target: RasterTarget;
    try {
      target = readRasterTarget(new JsonReader(rounded));
    } catch (error) {
      throw new Refusal(`this picture cannot be a target: ${(error as Refusal).message}`);
    }
    settings.alignment.set([board.chip.name, "target"], target);
    return { target };
  }
  return runProcedure(parts, capture());
}

freezeGenerators(alignRate);
