import type { FieldHz } from "../../chips/signal.js";
import type { RasterTarget, YokeProfile } from "../board/profile.js";
import type { AnalogInput, Clock } from "../hardware/ports.js";
import { deepFreeze, freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { CubicFit } from "./cubic-fit.js";

const SAMPLES = 900;
/** About 3 ms of the ADC between turns of the event loop. */
const SAMPLES_PER_TURN = 30;
const POINTS_PER_TURN = 90;
/** Samples are averaged into slices of the field, which leaves the fit little to do. */
const SLICES = 24;
const ATTEMPTS = 4;

/** The ADC is dead below and bent above; samples out there are left out of the fit. */
const TRUE_FROM_MV = 150;
const TRUE_TO_MV = 2440;
const LEAST_SPAN_MV = 150;
/** Samples further apart than this have a pause between them. */
const NEIGHBOURS_MS = 0.35;
/** How much of the ramp's height a cubic may fail to explain. */
const MAX_MISFIT = 0.003;

/** The field's period, and its first and last active lines as shares of it. */
const FIELDS = deepFreeze({
  50: { periodMs: 20, top: 24 / 312.5, bottom: 310 / 312.5 },
  60: { periodMs: 1001 / 60, top: 22 / 262.5, bottom: 262 / 262.5 },
});

/** S-correction compares a band near each edge with one in the middle: lines 36-60, 155-179 and 274-298. */
const S_BANDS = deepFreeze({ inner: 107 / 143, outer: 131 / 143, middle: 12 / 143 });

/** Measures the raster from the sensed yoke current. It is not synchronised: it finds the retraces itself. */
export class RampMeter {
  readonly #input: AnalogInput;
  readonly #clock: Clock;
  readonly #yoke: YokeProfile;
  readonly #timesMs = new Float32Array(SAMPLES);
  readonly #levelsMv = new Uint16Array(SAMPLES);
  #lowestMv = 0;
  #highestMv = 0;

  constructor(input: AnalogInput, clock: Clock, yoke: YokeProfile) {
    this.#input = input;
    this.#clock = clock;
    this.#yoke = yoke;
  }

  *measure(fieldHz: FieldHz): Work<RasterTarget> {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      yield* this.sample();
      this.checkAlive();
      const retracesMs = yield* this.steepCrossings(this.#yoke.reversed ? 1 : -1);
      if (retracesMs.length >= 2) return yield* this.fit(retracesMs, fieldHz);
      if ((yield* this.steepCrossings(this.#yoke.reversed ? -1 : 1)).length >= 2) {
        throw new Refusal(
          "the yoke sensor is reversed: its ramp runs the wrong way; swap it or change yoke.reversed",
        );
      }
    }
    throw new Refusal("the yoke sensor shows no vertical retrace");
  }

  private *sample(): Work {
    const clock = this.#clock;
    const input = this.#input;
    const levelsMv = this.#levelsMv;
    const timesMs = this.#timesMs;
    const startMs = clock.nowMs();
    let beforeMs = 0;
    for (let index = 0; index < SAMPLES; index++) {
      if (index % SAMPLES_PER_TURN === 0) {
        yield 0;
        beforeMs = clock.nowMs();
      }
      levelsMv[index] = input.readMv() + 0.5;
      const afterMs = clock.nowMs();
      timesMs[index] = (beforeMs + afterMs) / 2 - startMs;
      beforeMs = afterMs;
    }
    const sortedMv = levelsMv.slice().sort();
    this.#lowestMv = sortedMv[0];
    this.#highestMv = sortedMv[SAMPLES - 1];
  }

  private checkAlive(): void {
    if (this.#highestMv < TRUE_FROM_MV) throw new Refusal("the yoke sensor is dead: it reads nothing");
    if (this.#highestMv - this.#lowestMv < LEAST_SPAN_MV) {
      throw new Refusal(`the yoke sensor is stuck at ${(this.#lowestMv + this.#highestMv) >> 1} mV`);
    }
  }

  /** The times at which the signal shoots through its middle, upward for 1 and downward for -1. */
  private *steepCrossings(direction: 1 | -1): Work<number[]> {
    const levelsMv = this.#levelsMv;
    const timesMs = this.#timesMs;
    const middleMv = (this.#lowestMv + this.#highestMv) / 2;
    const steepMv = 0.05 * (this.#highestMv - this.#lowestMv);
    const crossingsMs: number[] = [];
    let afterMv = 0;
    for (let index = 0; index < SAMPLES; index++) {
      if (index % (2 * POINTS_PER_TURN) === 0) yield 0;
      const beforeMv = afterMv;
      afterMv = direction * (levelsMv[index] - middleMv);
      if (beforeMv >= 0 || afterMv < 0 || afterMv - beforeMv < steepMv) continue;
      const gapMs = timesMs[index] - timesMs[index - 1];
      if (gapMs < NEIGHBOURS_MS) crossingsMs.push(timesMs[index] - (gapMs * afterMv) / (afterMv - beforeMv));
    }
    return crossingsMs;
  }

  private *fit(retracesMs: readonly number[], fieldHz: FieldHz): Work<RasterTarget> {
    const { periodMs: expectedMs, top, bottom } = FIELDS[fieldHz];
    const coveredMs = retracesMs[retracesMs.length - 1] - retracesMs[0];
    const periodMs = coveredMs / Math.round(coveredMs / expectedMs);
    const fits = (timeMs: number): boolean => {
      const fields = (timeMs - retracesMs[0]) / periodMs;
      return Math.abs(fields - Math.round(fields)) < 0.02;
    };
    if (!(Math.abs(periodMs / expectedMs - 1) < 0.03) || !retracesMs.every(fits)) {
      throw new Refusal(`the sensed ramp does not run at ${fieldHz} Hz`);
    }

    const topMs = retracesMs[0] - this.#yoke.retraceMs / 2 + top * periodMs;
    const fit = yield* this.fitSlices(topMs, periodMs, bottom - top);
    yield 0;
    const misfitSquared = fit.solve();
    const raster = this.describe(fit);
    if (fit.count < 0.7 * SLICES || !(misfitSquared < (MAX_MISFIT * raster.heightMv) ** 2)) {
      throw new Refusal("the yoke sensor is clipped: its ramp is flat at an end or leaves the ADC's range");
    }
    return raster;
  }

  /** Folds the samples onto one field, where x runs from -1 to 1 over the active lines. */
  private *fitSlices(topMs: number, periodMs: number, activeShare: number): Work<CubicFit> {
    const levelsMv = this.#levelsMv;
    const timesMs = this.#timesMs;
    const counts = new Uint16Array(SLICES);
    const sumsMv = new Float32Array(SLICES);
    const sumsOfPlace = new Float32Array(SLICES);
    const spoiled = new Uint8Array(SLICES);
    for (let index = 0; index < SAMPLES; index++) {
      if (index % POINTS_PER_TURN === 0) yield 0;
      const place = (((timesMs[index] - topMs) / periodMs + SAMPLES) % 1) / activeShare;
      // The last lines are too near the retrace to be sure of.
      if (place > 0.98) continue;
      const slice = (place * SLICES) | 0;
      const levelMv = levelsMv[index];
      if (levelMv < TRUE_FROM_MV || levelMv > TRUE_TO_MV) spoiled[slice] = 1;
      counts[slice]++;
      sumsMv[slice] += levelMv;
      sumsOfPlace[slice] += place;
    }
    yield 0;
    const fit = new CubicFit();
    counts.forEach((count, slice) => {
      if (count > 3 && !spoiled[slice]) fit.add((2 * sumsOfPlace[slice]) / count - 1, sumsMv[slice] / count);
    });
    return fit;
  }

  private describe(fit: CubicFit): RasterTarget {
    const rise = (from: number, to: number): number => fit.at(to) - fit.at(from);
    const { inner, outer, middle } = S_BANDS;
    return {
      heightMv: Math.abs(rise(-1, 1)),
      centreMv: (fit.at(-1) + fit.at(1)) / 2,
      linearityRatio: rise(-1, 0) / rise(0, 1),
      sRatio: (rise(-outer, -inner) + rise(inner, outer)) / 2 / rise(-middle, middle),
    };
  }
}

freezeGenerators(RampMeter);
