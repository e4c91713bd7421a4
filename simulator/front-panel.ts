import type { FrontKeyWiring } from "./chassis.js";
import type { Pins } from "./pins.js";
import { Random } from "./random.js";
import type { Timeline } from "./timeline.js";

/** Assumed, as for a worn tactile switch. */
const BOUNCE_MS = 8;
const PULL_UP_MV = 3300;

/** The keys on the front of the set. One is down at a time, and its contact bounces. */
export class FrontPanel {
  readonly keys: readonly string[];
  readonly #time: Timeline;
  readonly #bounce: Random;
  #key: string | null = null;
  #down = false;
  #movedAtMs = -Infinity;

  constructor(time: Timeline, pins: Pins, wiring: FrontKeyWiring | undefined, seed: number) {
    const { buttons = {}, ladder } = wiring ?? {};
    this.keys = [...Object.keys(buttons), ...Object.keys(ladder?.levelsMv ?? {})];
    this.#time = time;
    this.#bounce = new Random(seed, "key bounce");
    for (const [key, pin] of Object.entries(buttons)) pins.wireLevel(pin, () => this.#closedKey() !== key);
    pins.wireVoltage(ladder?.pin, () => ladder!.levelsMv[this.#closedKey() ?? ""] ?? PULL_UP_MV);
  }

  press(key: string): void {
    if (!this.keys.includes(key)) throw new RangeError(`the front panel has no key "${key}"`);
    this.#key = key;
    this.#down = true;
    this.#movedAtMs = this.#time.nowMs;
  }

  release(): void {
    if (this.#down) this.#movedAtMs = this.#time.nowMs;
    this.#down = false;
  }

  #closedKey(): string | null {
    const bouncing = this.#time.nowMs - this.#movedAtMs < BOUNCE_MS;
    return (bouncing ? this.#bounce.chance(0.5) : this.#down) ? this.#key : null;
  }
}
