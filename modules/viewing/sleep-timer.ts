import type { Clock } from "../hardware/ports.js";

export const MAX_SLEEP_MINUTES = 240;
export const MINUTE_MS = 60_000;

/** Counts down to standby. It is never stored. */
export class SleepTimer {
  readonly #clock: Clock;
  #endMs = Infinity;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Rounded up. 0 while it is off. */
  get minutesLeft(): number {
    return this.#endMs === Infinity
      ? 0
      : Math.max(1, Math.ceil((this.#endMs - this.#clock.nowMs()) / MINUTE_MS));
  }

  get isDue(): boolean {
    return this.#clock.nowMs() >= this.#endMs;
  }

  /** 0 turns it off. */
  start(minutes: number): void {
    // A moment short, so that rounding can never make it read a minute more than was asked for.
    this.#endMs = minutes > 0 ? this.#clock.nowMs() + minutes * MINUTE_MS - 1 : Infinity;
  }
}
