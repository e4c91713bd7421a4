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

export class Adc {
  readonly #noise: Random;

  constructor(seed: number) {
    this.#noise = new Random(seed, "adc");
  }

  /** One conversion, scaled back to millivolts as if the converter were ideal. */
  convertMv(inputMv: number): number {
    if (inputMv < DEAD_UNDER_MV) return 0;
    const excessMv = clamp(inputMv - BENT_OVER_MV, 0, BEND_SPAN_MV);
    const seenMv = Math.min(inputMv, BENT_OVER_MV) + excessMv - (excessMv * excessMv) / (2 * BEND_SPAN_MV);
    const code = Math.round((seenMv * TOP_CODE) / FULL_SCALE_MV + NOISE_LSB * this.#noise.gaussian());
    return (clamp(code, 0, TOP_CODE) * FULL_SCALE_MV) / TOP_CODE;
  }
}
