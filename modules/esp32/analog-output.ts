import type { AnalogOutput } from "../hardware/ports.js";
import { clamp } from "../support/numbers.js";
import { HeldPin } from "./pins.js";
import type { Pwm, Sdk } from "./sdk.js";

/** Midway between two harmonics of the line rate, so that ripple makes no slow pattern in the picture. */
const PWM_HZ = 70_000;
/** The most that an 80 MHz clock allows at that rate. */
const PWM_BITS = 10;
const STEPS = 2 ** PWM_BITS;

export class Esp32AnalogOutput extends HeldPin<Pwm> implements AnalogOutput {
  constructor({ PWM, natives }: Sdk, pin: number) {
    super(natives, pin, new PWM({ pin, hz: PWM_HZ, resolution: PWM_BITS }));
  }

  write(fraction: number): void {
    // The SDK takes the top count to mean always high, and throws beyond it.
    this.io.write(clamp(Math.round(fraction * STEPS), 0, STEPS - 1));
  }
}
