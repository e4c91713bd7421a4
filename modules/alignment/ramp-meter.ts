import type { FieldHz } from "../../chips/signal.js";
import type { RasterTarget, YokeProfile } from "../board/profile.js";
import type { AnalogInput, Clock } from "../hardware/ports.js";
import { deepFreeze } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { CubicFit } from "./cubic-fit.js";

const SAMPLES = 900;
/** About 3 ms of the ADC between turns of the event loop. */
const SAMPLES_PER_TURN = 30;
const POINTS_PER_TURN = 100;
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
  readonly #levelsMv = new Float32Array(SAMPLES);
  #spanMv = 0;

  constructor(input: AnalogInput, clock: Clock, yoke: YokeProfile) {
    this.#input = input;
    this.#clock = clock;
    this.#yoke = yoke;
  }

  *measure(fieldHz: FieldHz): Work<RasterTarget> {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      yield* this.#sample();
      const middleMv = this.#middleMv();
      const retracesMs = this.#steepCrossings(middleMv, this.#yoke.reversed ? 1 : -1);
      if (retracesMs.length >= 2) return yield* this.#fit(retracesMs, fieldHz);
      if (this.#steepCrossings(middleMv, this.#yoke.reversed ? -1 : 1).length >= 2) {
        throw new Refusal(
          "the yoke sensor is reversed: its ramp runs the wrong way; swap it or change yoke.reversed",
        );
      }
    }
    throw new Refusal("the yoke sensor shows no vertical retrace");
  }

  *#sample(): Work {
    const startMs = this.#clock.nowMs();
    for (let index = 0; index < SAMPLES; index++) {
      if (index % SAMPLES_PER_TURN === 0) yield 0;
      const beforeMs = this.#clock.nowMs();
      this.#levelsMv[index] = this.#input.readMv();
      this.#timesMs[index] = (beforeMs + this.#clock.nowMs()) / 2 - startMs;
    }
  }

  #middleMv(): number {
    let lowestMv = Infinity;
    let highestMv = -Infinity;
    for (let index = 0; index < SAMPLES; index++) {
      lowestMv = Math.min(lowestMv, this.#levelsMv[index]);
      highestMv = Math.max(highestMv, this.#levelsMv[index]);
    }
    this.#spanMv = highestMv - lowestMv;
    const middleMv = (lowestMv + highestMv) / 2;
    if (highestMv < TRUE_FROM_MV) throw new Refusal("the yoke sensor is dead: it reads nothing");
    if (this.#spanMv < LEAST_SPAN_MV)
      throw new Refusal(`the yoke sensor is stuck at ${Math.round(middleMv)} mV`);
    return middleMv;
  }

  /** The times at which the signal shoots through its middle, upward for 1 and downward for -1. */
  #steepCrossings(middleMv: number, direction: 1 | -1): number[] {
    const crossingsMs: number[] = [];
    for (let index = 1; index < SAMPLES; index++) {
      const beforeMv = direction * (this.#levelsMv[index - 1] - middleMv);
      const afterMv = direction * (this.#levelsMv[index] - middleMv);
      if (beforeMv >= 0 || afterMv < 0 || afterMv - beforeMv < 0.05 * this.#spanMv) continue;
      const gapMs = this.#timesMs[index] - this.#timesMs[index - 1];
      if (gapMs < NEIGHBOURS_MS)
        crossingsMs.push(this.#timesMs[index] - (gapMs * afterMv) / (afterMv - beforeMv));
    }
    return crossingsMs;
  }

  *#fit(retracesMs: readonly number[], fieldHz: FieldHz): Work<RasterTarget> {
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

    const fieldStartMs = retracesMs[0] - this.#yoke.retraceMs / 2;
    const fit = new CubicFit();
    let activeCount = 0;
    let roughness = 0;
    for (let index = 1; index < SAMPLES - 1; index++) {
      if (index % POINTS_PER_TURN === 0) yield 0;
      const fields = (this.#timesMs[index] - fieldStartMs) / periodMs;
      const x = (2 * (fields - Math.floor(fields) - top)) / (bottom - top) - 1;
      // The last lines are too near the retrace to be sure of.
      if (x < -0.98 || x > 0.96) continue;
      activeCount++;
      const levelMv = this.#levelsMv[index];
      if (levelMv < TRUE_FROM_MV || levelMv > TRUE_TO_MV) continue;
      fit.add(x, levelMv);
      roughness += this.#noiseSquared(index);
    }
    const misfitSquared = fit.solve() - roughness / fit.count;
    const raster = this.#describe(fit);
    if (fit.count < 0.7 * activeCount || !(misfitSquared < (MAX_MISFIT * raster.heightMv) ** 2)) {
      throw new Refusal("the yoke sensor is clipped: its ramp is flat at an end or leaves the ADC's range");
    }
    return raster;
  }

  /** A second difference cancels the ramp and leaves six times the noise's variance. */
  #noiseSquared(index: number): number {
    const phase = index % SAMPLES_PER_TURN;
    // Three samples of one turn are evenly spaced.
    const at = phase === 0 ? index + 1 : phase === SAMPLES_PER_TURN - 1 ? index - 1 : index;
    const differenceMv = this.#levelsMv[at - 1] - 2 * this.#levelsMv[at] + this.#levelsMv[at + 1];
    return (differenceMv * differenceMv) / 6;
  }

  #describe(fit: CubicFit): RasterTarget {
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
