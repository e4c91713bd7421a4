import type { GuardInput } from "./ports.js";

/** Adds up an input's active time as the guard does, from samples at any pace. */
export class Debouncer {
  readonly #debounceMs: number;
  #sampledToMs: number;
  #activeMs = 0;

  constructor({ debounceMs, startGraceMs }: GuardInput, nowMs: number) {
    this.#debounceMs = debounceMs;
    this.#sampledToMs = nowMs + startGraceMs;
  }

  ignoreUntil(atMs: number): void {
    this.#sampledToMs = Math.max(this.#sampledToMs, atMs);
  }

  /** A sample stands for all the time since the last. Returns whether the fault is confirmed. */
  confirms(active: boolean, nowMs: number): boolean {
    const elapsedMs = nowMs - this.#sampledToMs;
    if (elapsedMs < 0) return false;
    this.#sampledToMs = nowMs;
    this.#activeMs = Math.max(0, this.#activeMs + (active ? elapsedMs : -elapsedMs / 2));
    return active && this.#activeMs >= this.#debounceMs;
  }
}
