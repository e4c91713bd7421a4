import type { FieldHz } from "../../chips/signal.js";
import type { RasterTarget, YokeProfile } from "../board/profile.js";
import type { AnalogInput, Clock } from "../hardware/ports.js";
import { deepFreeze, freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import type { AdcRipple } from "./adc-ripple.js";
import { CubicFit } from "./cubic-fit.js";

const READS = 900;
/** Reads are averaged into samples of about this share of the retrace, which still shows it as a straight line. */
const SAMPLE_SHARE = 0.32;
/** However quick the ADC is, the samples span several fields. */
const LEAST_SAMPLING_MS = 90;
/** The ADC's time between turns of the event loop. It varies, or the pauses could hide every retrace. */
const BURSTS_MS: readonly number[] = deepFreeze([6, 4.6, 7.2, 5.4, 6.6, 5, 7.6]);
const TRIAL_READS = 8;
const QUICKEST_READ_MS = 0.001;
const BURSTS_PER_TURN = 4;
/** Samples are averaged into slices of the field, which leaves the fit little to do. */
const SLICES = 24;
/** The last lines are too near the retrace to be sure of. */
const LAST_PLACE = 0.98 * SLICES;
const ATTEMPTS = 4;

/** The ADC is dead below and bent above; samples out there are left out of the fit. */
const TRUE_FROM_MV = 150;
const TRUE_TO_MV = 2440;
const LEAST_SPAN_MV = 150;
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

/** Evenly spaced samples. */
interface Burst {
  readonly levelsMv: Uint16Array;
  readonly firstMs: number;
  readonly sampleMs: number;
}

/** The ramp's levels, or why the samples make none. */
type Traced = Float32Array | string;

/** Measures the raster from the sensed yoke current. It is not synchronised: it finds the retraces itself. */
export class RampMeter {
  readonly #input: AnalogInput;
  readonly #clock: Clock;
  readonly #yoke: YokeProfile;
  #lowestMv = 0;
  #highestMv = 0;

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
    fit.solve();
    return this.describe(fit);
  }

  /** The level in the middle of each slice of the field; NaN where the ADC is not true. */
  *trace(fieldHz: FieldHz, reads = READS): Work<Float32Array> {
    let fault = "the yoke sensor shows no vertical retrace";
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const bursts = yield* this.sample(reads);
      this.checkAlive();
      const retracesMs = yield* this.steepCrossings(bursts, this.#yoke.reversed ? 1 : -1);
      if (retracesMs.length >= 2) {
        const traced = yield* this.fold(bursts, retracesMs, fieldHz);
        if (typeof traced !== "string") return traced;
        // One trace can be spoilt, as the scan locks to a source or an interrupt stretches a burst.
        fault = traced;
      } else if ((yield* this.steepCrossings(bursts, this.#yoke.reversed ? -1 : 1)).length >= 2) {
        throw new Refusal(
          "the yoke sensor is reversed: its ramp runs the wrong way; swap it or change yoke.reversed",
        );
      }
    }
    throw new Refusal(fault);
  }

  private *sample(reads: number): Work<Burst[]> {
    const readMs = this.read(TRIAL_READS, 1).sampleMs;
    const readsEach = Math.max(1, Math.floor((SAMPLE_SHARE * this.#yoke.retraceMs) / readMs));
    const bursts: Burst[] = [];
    let lowestMv = Infinity;
    let highestMv = 0;
    for (let leftMs = Math.max(LEAST_SAMPLING_MS, reads * readMs); leftMs > 1;) {
      yield 0;
      const burstMs = Math.min(leftMs, BURSTS_MS[bursts.length % BURSTS_MS.length]);
      const count = Math.ceil(burstMs / (readsEach * readMs));
      const burst = this.read(count, readsEach);
      const { levelsMv } = burst;
      for (let index = count; index--;) {
        const levelMv = levelsMv[index];
        if (levelMv < lowestMv) lowestMv = levelMv;
        if (levelMv > highestMv) highestMv = levelMv;
      }
      bursts.push(burst);
      leftMs -= count * readsEach * readMs;
    }
    this.#lowestMv = lowestMv;
    this.#highestMv = highestMv;
    return bursts;
  }

  private read(count: number, readsEach: number): Burst {
    const input = this.#input;
    const levelsMv = new Uint16Array(count);
    const startMs = this.#clock.nowMs();
    const burstUs = input.readBurst?.(levelsMv, readsEach);
    for (let index = 0; burstUs === undefined && index < count; index++) {
      let sumMv = 0;
      for (let reads = readsEach; reads--;) sumMv += input.readMv();
      levelsMv[index] = sumMv / readsEach + 0.5;
    }
    const takenMs = burstUs === undefined ? this.#clock.nowMs() - startMs : burstUs / 1000;
    const sampleMs = Math.max(takenMs / count, QUICKEST_READ_MS);
    return { levelsMv, firstMs: startMs + sampleMs / 2, sampleMs };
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
  private *steepCrossings(bursts: readonly Burst[], direction: 1 | -1): Work<number[]> {
    const middleMv = (this.#lowestMv + this.#highestMv) / 2;
    const steepMv = 0.05 * (this.#highestMv - this.#lowestMv);
    const crossingsMs: number[] = [];
    for (let at = 0; at < bursts.length; at++) {
      if (at % (2 * BURSTS_PER_TURN) === 0) yield 0;
      const { levelsMv, firstMs, sampleMs } = bursts[at];
      let index = levelsMv.length - 1;
      for (let isHigh = levelsMv[index] >= middleMv; index--;) {
        if (levelsMv[index] >= middleMv === isHigh) continue;
        isHigh = !isHigh;
        const riseMv = levelsMv[index + 1] - levelsMv[index];
        if (direction * riseMv >= steepMv)
          crossingsMs.push(firstMs + sampleMs * (index + (middleMv - levelsMv[index]) / riseMv));
      }
    }
    return crossingsMs;
  }

  private *fold(bursts: readonly Burst[], retracesMs: readonly number[], fieldHz: FieldHz): Work<Traced> {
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
    if (!(Math.abs(periodMs / expectedMs - 1) < 0.03) || !retracesMs.every(fits))
      return `the sensed ramp does not run at ${fieldHz} Hz`;

    const lateMs = (timeMs: number): number =>
      ((timeMs - retracesMs[0] + periodMs / 2) % periodMs) - periodMs / 2;
    // A slow ADC times each retrace coarsely, so the phase is taken from them all.
    const retraceMs =
      retracesMs[0] + retracesMs.reduce((sum, timeMs) => sum + lateMs(timeMs), 0) / retracesMs.length;
    const topMs = retraceMs - this.#yoke.retraceMs / 2 + top * periodMs;
    return yield* this.slice(bursts, topMs, periodMs, bottom - top);
  }

  /** Folds the samples onto one field, and checks that they make a ramp. */
  private *slice(
    bursts: readonly Burst[],
    topMs: number,
    periodMs: number,
    activeShare: number,
  ): Work<Traced> {
    const counts = new Uint16Array(SLICES);
    const sumsMv = new Float32Array(SLICES);
    const sumsOfPlace = new Float32Array(SLICES);
    // Places are counted in slices.
    const field = SLICES / activeShare;
    for (let at = 0; at < bursts.length; at++) {
      if (at % BURSTS_PER_TURN === 0) yield 0;
      const { levelsMv, firstMs, sampleMs } = bursts[at];
      const first = field * ((((firstMs - topMs) / periodMs) % 1) + 1);
      const stride = (field * sampleMs) / periodMs;
      for (let index = levelsMv.length; index--;) {
        const place = (first + index * stride) % field;
        if (place > LAST_PLACE) continue;
        const slice = place | 0;
        const levelMv = levelsMv[index];
        counts[slice]++;
        sumsMv[slice] += levelMv < TRUE_FROM_MV || levelMv > TRUE_TO_MV ? NaN : levelMv;
        sumsOfPlace[slice] += place;
      }
    }
    for (let slice = 0; slice < SLICES; slice++) {
      sumsMv[slice] /= counts[slice] > 1 ? counts[slice] : NaN;
      sumsOfPlace[slice] = (2 * sumsOfPlace[slice]) / (SLICES * counts[slice]) - 1;
    }
    return yield* this.centreSlices(sumsMv, sumsOfPlace);
  }

  /** Moves each level from where its samples happened to lie to the middle of its slice. */
  private *centreSlices(rampMv: Float32Array, places: Float32Array): Work<Traced> {
    yield 0;
    const fit = new CubicFit();
    rampMv.forEach((levelMv, slice) => {
      if (!Number.isNaN(levelMv)) fit.add(places[slice], levelMv);
    });
    const misfitSquared = fit.solve();
    const riseMv = fit.at(1) - fit.at(-1);
    const isFlat = (slice: number): boolean =>
      (2 * (rampMv[slice + 1] - rampMv[slice])) / (places[slice + 1] - places[slice]) / riseMv <
      LEAST_END_SLOPE;
    const isCubic = misfitSquared < (MAX_MISFIT * riseMv) ** 2 + RIPPLE_RMS_MV ** 2;
    if (fit.count < 0.7 * SLICES || !isCubic || isFlat(0) || isFlat(SLICES - 2)) {
      return "the yoke sensor is clipped: its ramp is flat at an end or leaves the ADC's range";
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
