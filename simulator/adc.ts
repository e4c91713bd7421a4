import { clamp } from "./arithmetic.js";
import { Random } from "./random.js";

export const CONVERSION_MS = 0.1;
const FULL_SCALE_MV = 3300;
const TOP_CODE = 4095;
const NOISE_LSB = 8;
const DEAD_UNDER_MV = 100;
const BENT_OVER_MV = 2500;
/** The slope falls to nothing this far past the bend. */
const BEND_SPAN_MV = 1600;
/** Espressif gives the size of the nonlinearity. That it is a sine, and of what period, is assumed. */
const RIPPLE_LSB = 12;
const RIPPLE_PERIODS_MV = [200, 1600] as const;

export interface AdcOptions {
  /** How long one read blocks. */
  readonly conversionMs?: number;
  /** Default: by seed. */
  readonly ripplePeriodMv?: number;
}

export class Adc {
  readonly conversionMs: number;
  readonly #noise: Random;
  readonly #ripplePeriodMv: number;
  readonly #ripplePhase: number;

  constructor(seed: number, { conversionMs = CONVERSION_MS, ripplePeriodMv }: AdcOptions = {}) {
    const ripple = new Random(seed, "adc ripple");
    this.conversionMs = conversionMs;
    this.#noise = new Random(seed, "adc");
    this.#ripplePhase = ripple.next();
    this.#ripplePeriodMv = ripplePeriodMv ?? ripple.between(...RIPPLE_PERIODS_MV);
  }

  /** What this converter always adds to a reading at `inputMv`. */
  rippleMv(inputMv: number): number {
    const turns = inputMv / this.#ripplePeriodMv + this.#ripplePhase;
    return (RIPPLE_LSB * Math.sin(2 * Math.PI * turns) * FULL_SCALE_MV) / TOP_CODE;
  }

  /** One conversion, scaled back to millivolts as if the converter were ideal. */
  convertMv(inputMv: number): number {
    if (inputMv < DEAD_UNDER_MV) return 0;
    const excessMv = clamp(inputMv - BENT_OVER_MV, 0, BEND_SPAN_MV);
    const seenMv = Math.min(inputMv, BENT_OVER_MV) + excessMv - (excessMv * excessMv) / (2 * BEND_SPAN_MV);
    const code = Math.round(
      ((seenMv + this.rippleMv(inputMv)) * TOP_CODE) / FULL_SCALE_MV + NOISE_LSB * this.#noise.gaussian(),
    );
    return (clamp(code, 0, TOP_CODE) * FULL_SCALE_MV) / TOP_CODE;
  }
}
