import type { AnalogInput } from "../hardware/ports.js";
import { HeldPin } from "./pins.js";
import type { Analog, Sdk } from "./sdk.js";

const ATTENUATION_DB = 12;
/** The SDK calibrates to millivolts, then rescales so that this voltage, and any above it, is the top count. */
const FULL_SCALE_MV = 2450;

export class Esp32AnalogInput extends HeldPin<Analog> implements AnalogInput {
  readonly #topCount = 2 ** this.io.resolution - 1;

  constructor({ Analog, natives }: Sdk, pin: number) {
    super(natives, pin, new Analog({ pin, esp32: { attenuation: ATTENUATION_DB, calibrated: true } }));
  }

  readMv(): number {
    const count = this.io.read();
    if (count === undefined) throw new Error("the ADC conversion failed");
    // The SDK rounded down, so rounding up gives back its millivolts exactly.
    return Math.ceil((count * FULL_SCALE_MV) / this.#topCount);
  }
}
