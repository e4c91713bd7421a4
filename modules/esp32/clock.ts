import type { Clock, Timer } from "../hardware/ports.js";
import type { Sdk, Timers } from "./sdk.js";

/** The SDK compares times as signed 32-bit differences. */
const LONGEST_DELAY_MS = 2 ** 30;
/** The SDK frees a one-shot timer after its callback, even one rescheduled there. So ours repeat until cleared. */
const REPEAT_MS = LONGEST_DELAY_MS;

class Esp32Timer implements Timer {
  readonly #timers: Timers;
  readonly #clock: Clock;
  readonly #callback: () => void;
  #handle: object | undefined;
  #dueMs: number | undefined;

  constructor(timers: Timers, clock: Clock, callback: () => void) {
    this.#timers = timers;
    this.#clock = clock;
    this.#callback = callback;
  }

  start(delayMs: number): void {
    this.#dueMs = this.#clock.nowMs() + delayMs;
    this.#wakeIn(delayMs);
  }

  stop(): void {
    this.#timers.clear(this.#handle);
    this.#handle = this.#dueMs = undefined;
  }

  #wakeIn(delayMs: number): void {
    const wholeMs = Math.max(0, Math.min(LONGEST_DELAY_MS, Math.ceil(delayMs)));
    if (this.#handle) this.#timers.schedule(this.#handle, wholeMs, REPEAT_MS);
    else this.#handle = this.#timers.set(() => this.#wake(), wholeMs, REPEAT_MS);
  }

  #wake(): void {
    // The SDK counts from the last 1 ms tick, and still fires a timer that was put off while it was due.
    const earlyMs = this.#dueMs! - this.#clock.nowMs();
    if (earlyMs > 0) return this.#wakeIn(earlyMs);
    this.#dueMs = undefined;
    this.#callback();
    if (this.#dueMs === undefined) this.stop();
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
    return new Esp32Timer(this.#sdk.Timer, this, callback);
  }
}
