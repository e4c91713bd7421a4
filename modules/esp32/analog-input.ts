import type { AnalogInput } from "../hardware/ports.js";
import type { Analog, Natives, Sdk } from "./sdk.js";
import { WatchedPin } from "./watched-pin.js";

const ATTENUATION_DB = 12;
/** The SDK calibrates to millivolts, then rescales so that this voltage, and any above it, is the top count. */
const FULL_SCALE_MV = 2450;

export class Esp32AnalogInput extends WatchedPin<Analog> implements AnalogInput {
  readonly #topCount = 2 ** this.io.resolution - 1;
  readonly #natives: Natives;

  constructor(sdk: Sdk, pin: number) {
    super(sdk, pin, new sdk.Analog({ pin, esp32: { attenuation: ATTENUATION_DB, calibrated: true } }));
    this.#natives = sdk.natives;
  }

  readMv(): number {
    const count = this.io.read();
    if (count === undefined) throw new Error("the ADC conversion failed");
    // The SDK rounded down, so rounding up gives back its millivolts exactly.
    return Math.ceil((count * FULL_SCALE_MV) / this.#topCount);
  }

  readBurst(intoMv: Uint16Array, readsEach: number): number {
    const bytes = new Uint8Array(intoMv.buffer, intoMv.byteOffset, intoMv.byteLength);
    return this.#natives.readBurst(this.io, bytes, readsEach, FULL_SCALE_MV, this.#topCount);
  }

  whenOutside(leastMv: number, mostMv: number, listener: () => void): void {
    const countOf = (mv: number): number => Math.floor((mv * this.#topCount) / FULL_SCALE_MV);
    this.watch(countOf(Math.max(leastMv, 0)), countOf(Math.min(mostMv, FULL_SCALE_MV)), listener);
  }
}
