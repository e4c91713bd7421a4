import { chipInfo } from "../chips/catalogue/processors.js";
import {
  assertUnharmed,
  CHIPS,
  converse,
  isPhilips,
  NTSC,
  PAL,
  poweredRig,
} from "../host-tests/support/rig.js";
import { runInRig } from "../host-tests/xs/charged.js";
import type { Rig } from "../junglectl/simulation/rig.js";
import { repliesFromScreen } from "../junglectl/simulation/truth.js";
import type { GeometryResult, RateResult } from "../modules/alignment/geometry.js";
import type { JsonObject } from "../modules/support/json-reader.js";
import type { AdcOptions } from "../simulator/adc.js";
import type { GeometryTruth } from "../simulator/deflection.js";
import { figuresOf, type Raster, RIGHT_SIZE_PERCENT, type ScreenFigures } from "../simulator/raster.js";
import type { GeometryControls } from "../simulator/scan-curves.js";
import { YOKE_CHIPS } from "./collapse.js";
import { CHARGED_RUNS, HEADING, mean, RANDOM_RUNS, row, seeds } from "./report.js";

/** They are quick, so there is no call for fewer. */
const GUIDED_RUNS = 1000;

export interface JudgedControl {
  readonly name: string;
  readonly stepsOff: number;
  readonly errorPercent: number;
  readonly stepPercent: number;
}

interface JudgedRate extends RateResult {
  readonly judged: readonly JudgedControl[];
}

type Truth = GeometryTruth & ScreenFigures & { readonly evenSRatio: number };

/** For each control: its name in the tube model, and the error that it is there to cancel. */
const AXES: Readonly<Record<string, [keyof GeometryControls, (truth: Truth) => number]>> = {
  "v-size": ["size", (truth) => truth.heightErrorPercent],
  "v-position": ["position", (truth) => truth.centreErrorPercent],
  "v-linearity": ["linearity", (truth) => 100 * (truth.linearityRatio - 1)],
  "v-slope": ["slope", (truth) => 100 * (truth.linearityRatio - 1)],
  "v-s-correction": ["sCorrection", (truth) => 100 * (truth.sRatio - truth.evenSRatio)],
  "h-phase": ["hPhase", (truth) => truth.horizontalErrorPercent],
  "v-phase": ["vPhase", (truth) => truth.centreErrorPercent],
  "h-size": ["width", (truth) => 100 * (truth.widthPercent / RIGHT_SIZE_PERCENT - 1)],
  pincushion: ["parabola", (truth) => truth.pincushionPercent],
  trapezium: ["trapezium", (truth) => truth.trapeziumPercent],
};

function truthOf(raster: Raster): Truth {
  return { ...raster.scan, ...figuresOf(raster), evenSRatio: raster.tube.evenSRatio };
}

/** Each control of a result against an exhaustive search in the model, with the others left as they are. */
export function judge(
  rig: Rig,
  { fieldHz, controls }: Pick<RateResult, "fieldHz" | "controls">,
): JudgedControl[] {
  const raw = Object.fromEntries(Object.entries(controls).map(([name, value]) => [AXES[name][0], value]));
  return Object.entries(controls).map(([name, value]) => {
    const [key, errorOf] = AXES[name];
    const { max } = chipInfo(rig.set.chassis.chip).controls.find((control) => control.name === name)!;
    const errors = Array.from({ length: max + 1 }, (_, other) =>
      errorOf(truthOf(rig.set.deflection.raster(fieldHz, { ...raw, [key]: other }))),
    );
    const sizes = errors.map(Math.abs);
    const best = sizes.indexOf(Math.min(...sizes));
    const stepPercent = Math.abs(errors[Math.max(1, best)] - errors[Math.max(1, best) - 1]);
    return {
      name,
      stepsOff: Math.abs(value - best),
      errorPercent: sizes[value],
      stepPercent,
    };
  });
}

export const quickStart = (profile: JsonObject): unknown => ((profile.power as JsonObject).warmUpMs = 0);

export function closedLoop(chip: string, seed: number, adc?: AdcOptions, openRig = poweredRig): JudgedRate[] {
  const rig = openRig(chip, { seed, adc, stations: [], edit: quickStart });
  const { rates } = rig.ask<GeometryResult>("align geometry");
  assertUnharmed(rig);
  return rates.map((rate) => ({ ...rate, judged: judge(rig, rate) }));
}

export function guided(chip: string, seed: number): JudgedRate {
  const rig = poweredRig(chip, { seed, stations: [], edit: quickStart });
  rig.set.connect("av", chip === "m52300bsp" || seed % 2 ? NTSC : PAL);
  rig.ask("input av");
  const [rate] = converse<GeometryResult>(rig, "align guided", (question) =>
    repliesFromScreen(rig, question),
  ).rates;
  assertUnharmed(rig);
  return { ...rate, judged: judge(rig, rate) };
}

function attempts(
  run: (seed: number) => JudgedRate | JudgedRate[],
  count = RANDOM_RUNS,
): {
  results: JudgedRate[];
  refusals: number;
} {
  const results = [];
  let refusals = 0;
  for (const seed of seeds(count)) {
    try {
      results.push(run(seed));
    } catch (error) {
      refusals++;
      console.error(`seed ${seed}: ${(error as Error).message}`);
    }
  }
  return { results: results.flat(), refusals };
}

const worst = <Item>(items: readonly Item[], value: (item: Item) => number): number =>
  items.reduce((most, item) => Math.max(most, value(item)), 0);

function accuracyRow(
  chip: string,
  measure: string,
  { results, refusals }: ReturnType<typeof attempts>,
): string {
  const judged = results.flatMap((rate) => rate.judged);
  const stepsOff = worst(judged, (axis) => axis.stepsOff);
  const [height, centre] = ["v-size", "v-position"].map((name) =>
    worst(judged, (axis) => (axis.name === name ? axis.errorPercent : 0)),
  );
  const figure = `worst ${stepsOff} step from the best, height ${height.toFixed(2)}%, centre ${centre.toFixed(2)}%; ${refusals} refused`;
  // A Philips chip's steps are finer than the sensor can tell.
  const [target, isNear] = isPhilips(chip)
    ? ["1%; the rest 1 step or 2%", judged.every((axis) => axis.stepsOff <= 1 || axis.errorPercent <= 2)]
    : ["1 step, 1%", stepsOff <= 1];
  return row(measure, figure, target, refusals === 0 && isNear && height <= 1 && centre <= 1);
}

function closedLoopRows(chip: string): string[] {
  const [charged, slow] = [1, 3].map((stepUs) =>
    attempts(
      (seed) => closedLoop(chip, seed, undefined, (name, options) => runInRig(name, { ...options, stepUs })),
      CHARGED_RUNS,
    ),
  );
  const secondsOf = (place: number): number[] =>
    charged.results.filter((_, index) => index % 2 === place).map((rate) => rate.seconds);
  const time = (place: number): string =>
    `${mean(secondsOf(place)).toFixed(2)} s (slowest ${Math.max(...secondsOf(place)).toFixed(2)})`;
  return [
    accuracyRow(
      chip,
      `Closed loop, ${chip}, ${RANDOM_RUNS} chassis, script free`,
      attempts((seed) => closedLoop(chip, seed)),
    ),
    accuracyRow(chip, `${CHARGED_RUNS} of them at 1 µs a step`, charged),
    accuracyRow(chip, `${CHARGED_RUNS} of them at 3 µs a step`, slow),
    row("Time for the first field rate, with the survey of the ADC", time(0), "1 s", mean(secondsOf(0)) <= 1),
    row("Time for the second", time(1), "1 s", mean(secondsOf(1)) <= 1),
  ];
}

function guidedRow(chip: string): string {
  const { results, refusals } = attempts((seed) => guided(chip, seed), GUIDED_RUNS);
  const judged = results.flatMap((rate) => rate.judged);
  const rounds = worst(results, (rate) => rate.rounds);
  const beyond = results.filter((rate) =>
    rate.judged.some((axis) => axis.errorPercent > Math.max(1.5, axis.stepPercent)),
  );
  const allowedRounds = isPhilips(chip) ? 4 : 3;
  const figure =
    `worst ${worst(judged, (axis) => axis.errorPercent).toFixed(2)}%, ${beyond.length || "none"} beyond the target; ` +
    `${mean(results.map((rate) => rate.rounds)).toFixed(1)} rounds (most ${rounds}); ${refusals} refused`;
  return row(
    `Guided, ${chip}, ${GUIDED_RUNS} chassis`,
    figure,
    `1.5% or one step, ${allowedRounds} rounds`,
    refusals === 0 && beyond.length === 0 && rounds <= allowedRounds,
  );
}

export function benchAlignment(): string[] {
  return [...HEADING, ...YOKE_CHIPS.flatMap(closedLoopRows), ...CHIPS.map(guidedRow)];
}
