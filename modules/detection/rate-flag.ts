import type { FieldHz } from "../../chips/signal.js";

/** No source really changes its rate twice within `flutter`, or three times within `quick` of each other. */
const APART_MS = Object.freeze({ flutter: 400, quick: 1300 });
/** How long a rate must then last to be believed. */
const HOLD_MS = Object.freeze({ afterFlutter: 1200, afterRun: 3000 });
const FLIPS_IN_RUN = 3;

/** The chip's flag keeps flipping on a source that is between the two rates. This tells that from a real change. */
export class RateFlag {
  fieldHz: FieldHz | null;
  #flippedAtMs = -Infinity;
  #flips = 0;
  #holdMs = 0;

  constructor(fieldHz: FieldHz | null) {
    this.fieldHz = fieldHz;
  }

  flip(fieldHz: FieldHz, nowMs: number): void {
    const apartMs = nowMs - this.#flippedAtMs;
    const isQuick = apartMs < (this.#flips >= FLIPS_IN_RUN ? HOLD_MS.afterRun : APART_MS.quick);
    this.#flips = isQuick ? this.#flips + 1 : 1;
    if (this.#flips >= FLIPS_IN_RUN) this.#holdMs = HOLD_MS.afterRun;
    else this.#holdMs = apartMs < APART_MS.flutter ? HOLD_MS.afterFlutter : 0;
    // Learning the first rate is no flip.
    if (this.fieldHz) this.#flippedAtMs = nowMs;
    this.fieldHz = fieldHz;
  }

  isBelieved(nowMs: number): boolean {
    return nowMs - this.#flippedAtMs >= this.#holdMs;
  }
}
