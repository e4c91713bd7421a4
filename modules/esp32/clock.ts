import type { Clock, Timer } from "../hardware/ports.js";
import type { Sdk, Timers } from "./sdk.js";

/** The SDK compares times as signed 32-bit differences. */
const LONGEST_DELAY_MS = 2 ** 30;
/** The SDK frees a one-shot timer after its callback, even one rescheduled there. So ours repeat until cleared. */
const REPEAT_MS = LONGEST_DELAY_MS;

/** This runs in every turn of the event loop, so it is sparing with calls. */
class Esp32Timer implements Timer {
  readonly #timers: Timers;
  readonly #time: Sdk["Time"];
  readonly #callback: () => void;
  #handle: object | undefined;
  #dueUs: number | undefined;

  constructor({ Timer, Time }: Sdk, callback: () => void) {
    this.#timers = Timer;
    this.#time = Time;
    this.#callback = callback;
  }

  start(delayMs: number): void {
    const wholeMs = delayMs > LONGEST_DELAY_MS ? LONGEST_DELAY_MS : delayMs > 0 ? Math.ceil(delayMs) : 0;
    this.#dueUs = this.#time.microseconds + 1000 * delayMs;
    if (this.#handle) this.#timers.schedule(this.#handle, wholeMs, REPEAT_MS);
    else this.#handle = this.#timers.set(() => this.wake(), wholeMs, REPEAT_MS);
  }

  stop(): void {
    this.#timers.clear(this.#handle);
    this.#handle = this.#dueUs = undefined;
  }

  private wake(): void {
    // The SDK counts from the last 1 ms tick, and still fires a timer that was put off while it was due.
    const earlyUs = this.#dueUs! - this.#time.microseconds;
    if (earlyUs > 0) return this.start(earlyUs / 1000);
    this.#dueUs = undefined;
    this.#callback();
    if (this.#dueUs === undefined) this.stop();
  }
}

export class Esp32Clock implements Clock {
  readonly #sdk: Sdk;

  constructor(sdk: Sdk) {
    this.#sdk = sdk;
  }

  nowMs(): number {
    return this.#sdk.Time.microseconds / 1000;
  }

  createTimer(callback: () => void): Timer {
    return new Esp32Timer(this.#sdk, callback);
  }
}
