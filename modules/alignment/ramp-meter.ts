import type { FieldHz } from "../../chips/signal.js";
import type { RasterTarget, YokeProfile } from "../board/profile.js";
import type { AnalogInput, Clock } from "../hardware/ports.js";
import { deepFreeze, freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import type { AdcRipple } from "./adc-ripple.js";
import { CubicFit } from "./cubic-fit.js";

const SAMPLES = 900;
/** A quicker ADC's reads are averaged over this long, so that the samples span several fields at any speed. */
const SHORTEST_SAMPLE_MS = 0.095;
/** The ADC's time between turns of the event loop. It varies, or the pauses could hide every retrace. */
const TURNS_MS: readonly number[] = deepFreeze([3, 2.3, 3.6, 2.7, 3.3, 2.5, 3.8]);
const POINTS_PER_TURN = 90;
/** Samples are averaged into slices of the field, which leaves the fit little to do. */
const SLICES = 24;
const ATTEMPTS = 4;

/** The ADC is dead below and bent above; samples out there are left out of the fit. */
const TRUE_FROM_MV = 150;
const TRUE_TO_MV = 2440;
const LEAST_SPAN_MV = 150;
/** Samples that are this many times as far apart as usual have a pause between them. */
const NEIGHBOURS = 1.5;
/** How much of the ramp's height a cubic may fail to explain, beside the rms of the ADC's ±12 LSB of ripple. */
const MAX_MISFIT = 0.003;
const RIPPLE_RMS_MV = 7.5;
/** An end with less of the mean slope is flat. S-correction and ripple together leave more. */
const LEAST_END_SLOPE = 0.15;

/** The field's period, and its first and last active lines as shares of it. */
const FIELDS = deepFreeze({
  50: { periodMs: 20, top: 24 / 312.5, bottom: 310 / 312.5 },
  60: { periodMs: 1001 / 60, top: 22 / 262.5, bottom: 262 / 262.5 },
});

/** S-correction compares a band near each edge with one in the middle: lines 36-60, 155-179 and 274-298. */
const S_BANDS = deepFreeze({ inner: 107 / 143, outer: 131 / 143, middle: 12 / 143 });

/** Where the middle of a slice lies, from -1 to 1 over the active lines. */
function middleOf(slice: number): number {
  return (2 * slice + 1) / SLICES - 1;
}

/** Measures the raster from the sensed yoke current. It is not synchronised: it finds the retraces itself. */
export class RampMeter {
  readonly #input: AnalogInput;
  readonly #clock: Clock;
  readonly #yoke: YokeProfile;
  readonly #timesMs = new Float32Array(SAMPLES);
  readonly #levelsMv = new Uint16Array(SAMPLES);
  #lowestMv = 0;
  #highestMv = 0;
  #sampleMs = 0;

  constructor(input: AnalogInput, clock: Clock, yoke: YokeProfile) {
    this.#input = input;
    this.#clock = clock;
    this.#yoke = yoke;
  }

  /** In the ADC's own millivolts, or in true ones if its `ripple` is known. */
  *measure(fieldHz: FieldHz, ripple?: AdcRipple): Work<RasterTarget> {
    const rampMv = yield* this.trace(fieldHz);
    yield 0;
    const fit = new CubicFit();
    rampMv.forEach((levelMv, slice) => {
      if (!Number.isNaN(levelMv)) fit.add(middleOf(slice), levelMv - (ripple?.errorMv(levelMv) ?? 0));
    });
    yield 0;
    fit.solve();
    return this.describe(fit);
  }

  /** The level in the middle of each slice of the field; NaN where the ADC is not true. */
  *trace(fieldHz: FieldHz): Work<Float32Array> {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      yield* this.sample();
      this.checkAlive();
      const retracesMs = yield* this.steepCrossings(this.#yoke.reversed ? 1 : -1);
      if (retracesMs.length >= 2) return yield* this.fold(retracesMs, fieldHz);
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
    let lowestMv = Infinity;
    let highestMv = 0;
    let busyMs = 0;
    for (let index = 0, turn = 0; index < SAMPLES; turn++) {
      yield 0;
      const turnStartMs = clock.nowMs();
      const turnEndMs = turnStartMs + TURNS_MS[turn % TURNS_MS.length];
      let nowMs = turnStartMs;
      for (; index < SAMPLES && nowMs < turnEndMs; index++) {
        const fromMs = nowMs;
        let sumMv = 0;
        let reads = 0;
        do {
          sumMv += input.readMv();
          reads++;
          nowMs = clock.nowMs();
        } while (nowMs - fromMs < SHORTEST_SAMPLE_MS);
        const levelMv = (levelsMv[index] = (sumMv / reads + 0.5) | 0);
        timesMs[index] = (fromMs + nowMs) / 2 - startMs;
        if (levelMv < lowestMv) lowestMv = levelMv;
        if (levelMv > highestMv) highestMv = levelMv;
      }
      busyMs += nowMs - turnStartMs;
    }
    this.#lowestMv = lowestMv;
    this.#highestMv = highestMv;
    this.#sampleMs = busyMs / SAMPLES;
  }

  private checkAlive(): void {
    if (this.#highestMv < TRUE_FROM_MV) throw new Refusal("the yoke sensor is dead: it reads nothing");
    if (this.#highestMv - this.#lowestMv < LEAST_SPAN_MV) {
      throw new Refusal(
        `the yoke sensor is stuck at ${(this.#lowestMv + this.#highestMv) >> 1} mV, or the vertical stage has failed`,
      );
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
      if (gapMs < NEIGHBOURS * this.#sampleMs)
        crossingsMs.push(timesMs[index] - (gapMs * afterMv) / (afterMv - beforeMv));
    }
    return crossingsMs;
  }

  private *fold(retracesMs: readonly number[], fieldHz: FieldHz): Work<Float32Array> {
    const { periodMs: expectedMs, top, bottom } = FIELDS[fieldHz];
    const coveredMs = retracesMs[retracesMs.length - 1] - retracesMs[0];
    // Counted from each retrace to the next, as a slow ADC covers too many fields to count at once.
    let fieldCount = 0;
    for (let index = 1; index < retracesMs.length; index++) {
      fieldCount += Math.round((retracesMs[index] - retracesMs[index - 1]) / expectedMs);
    }
    const periodMs = coveredMs / fieldCount;
    const fits = (timeMs: number): boolean => {
      const fields = (timeMs - retracesMs[0]) / periodMs;
      return Math.abs(fields - Math.round(fields)) < 0.02;
    };
    if (!(Math.abs(periodMs / expectedMs - 1) < 0.03) || !retracesMs.every(fits)) {
      throw new Refusal(`the sensed ramp does not run at ${fieldHz} Hz`);
    }

    const topMs = retracesMs[0] - this.#yoke.retraceMs / 2 + top * periodMs;
    return yield* this.slice(topMs, periodMs, bottom - top);
  }

  /** Folds the samples onto one field, and checks that they make a ramp. */
  private *slice(topMs: number, periodMs: number, activeShare: number): Work<Float32Array> {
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
    const rampMv = sumsMv.map((sumMv, slice) =>
      counts[slice] > 3 && !spoiled[slice] ? sumMv / counts[slice] : NaN,
    );
    const places = sumsOfPlace.map((sum, slice) => (2 * sum) / counts[slice] - 1);
    return yield* this.centreSlices(rampMv, places);
  }

  /** Moves each level from where its samples happened to lie to the middle of its slice. */
  private *centreSlices(rampMv: Float32Array, places: Float32Array): Work<Float32Array> {
    yield 0;
    const fit = new CubicFit();
    rampMv.forEach((levelMv, slice) => {
      if (!Number.isNaN(levelMv)) fit.add(places[slice], levelMv);
    });
    yield 0;
    const misfitSquared = fit.solve();
    const riseMv = fit.at(1) - fit.at(-1);
    const isFlat = (slice: number): boolean =>
      (2 * (rampMv[slice + 1] - rampMv[slice])) / (places[slice + 1] - places[slice]) / riseMv <
      LEAST_END_SLOPE;
    const isCubic = misfitSquared < (MAX_MISFIT * riseMv) ** 2 + RIPPLE_RMS_MV ** 2;
    if (fit.count < 0.7 * SLICES || !isCubic || isFlat(0) || isFlat(SLICES - 2)) {
      throw new Refusal("the yoke sensor is clipped: its ramp is flat at an end or leaves the ADC's range");
    }
    yield 0;
    return rampMv.map((levelMv, slice) => levelMv + fit.at(middleOf(slice)) - fit.at(places[slice]));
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
