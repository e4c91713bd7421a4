/**
 * How long this set's IF, sync and colour circuits take. Nothing tells the firmware, so it times the
 * stations that it finds. Each delay is taken to lie between the typical one and four times that.
 */
import { clamp } from "../support/numbers.js";

const SLOWEST = 4;

const IF_LOCK_MS = 5;
const AFT_AFTER_IF_LOCK_MS = 5;
/** Under 45 dBµV sync takes twice as long. */
const STRONG_SYNC_MS = 20;
export const WEAK_SYNC_MS = IF_LOCK_MS + 2 * STRONG_SYNC_MS;
const FIELD_MS = 20;
const FIELDS_TO_RATE = 4;
const FIELDS_TO_COLOUR = 2;
const MARGIN_MS = 2;

export const QUICKEST_SYNC_MS = IF_LOCK_MS + STRONG_SYNC_MS;
export const SLOWEST_SYNC_MS = SLOWEST * WEAK_SYNC_MS + MARGIN_MS;
export const SLOWEST_FIELD_RATE_MS = SLOWEST * FIELDS_TO_RATE * FIELD_MS + MARGIN_MS;
export const SLOWEST_COLOUR_MS = SLOWEST * FIELDS_TO_COLOUR * FIELD_MS + 2 * MARGIN_MS;
const TYPICAL_COLOUR_MS = FIELDS_TO_COLOUR * FIELD_MS + MARGIN_MS;

/** How long to wait, from tuner lock, before calling a frequency empty. */
export interface Patience {
  readonly ifLockMs: number;
  readonly syncMs: number;
}

/** A little over what typical parts are measured to need, so that on them nothing is probed twice. */
export const HOPEFUL: Patience = Object.freeze({ ifLockMs: 9, syncMs: 54 });
export const CAUTIOUS: Patience = Object.freeze({
  ifLockMs: SLOWEST * IF_LOCK_MS + MARGIN_MS,
  syncMs: SLOWEST_SYNC_MS,
});

/** Every measurement errs long, so the shortest is the best. */
export class Timing {
  #ifLockMs = Infinity;
  #syncMs = Infinity;
  #weakSyncMs = Infinity;
  #colourMs = Infinity;

  /** Nothing has been timed, or only what may be weak stations on typical parts. */
  get leavesHope(): boolean {
    return (
      this.#syncMs === Infinity ||
      (this.#syncMs >= WEAK_SYNC_MS && this.#syncMs < WEAK_SYNC_MS + 2 * MARGIN_MS)
    );
  }

  get knowsColour(): boolean {
    return this.#colourMs < Infinity;
  }

  /** Enough for a weak station even if the quickest one seen was strong. */
  get patience(): Patience {
    const weakSyncMs = Math.min(1.04 * (2 * this.#syncMs - IF_LOCK_MS), this.#weakSyncMs + 0.5);
    return {
      ifLockMs: clamp(this.#ifLockMs + 0.5, IF_LOCK_MS + 0.5, CAUTIOUS.ifLockMs),
      syncMs: clamp(weakSyncMs, WEAK_SYNC_MS + 0.5, CAUTIOUS.syncMs),
    };
  }

  /** From tuner lock. Whatever sync took beyond its typical time may have been the IF's. */
  get aftMs(): number {
    const ifLockMs = clamp(
      Math.min(this.#ifLockMs, this.#syncMs - STRONG_SYNC_MS),
      IF_LOCK_MS,
      SLOWEST * IF_LOCK_MS,
    );
    return (ifLockMs * (IF_LOCK_MS + AFT_AFTER_IF_LOCK_MS)) / IF_LOCK_MS + 1;
  }

  /** From sync. */
  get fieldRateMs(): number {
    const slowdown = clamp((1.04 * (this.#syncMs - IF_LOCK_MS)) / STRONG_SYNC_MS, 1, SLOWEST);
    return slowdown * FIELDS_TO_RATE * FIELD_MS + MARGIN_MS;
  }

  /** How long a forced system gets to open the killer. The time may have been taken at 60 Hz. */
  get colourMs(): number {
    if (!this.knowsColour) return TYPICAL_COLOUR_MS;
    return clamp(1.2 * this.#colourMs + MARGIN_MS, TYPICAL_COLOUR_MS, SLOWEST_COLOUR_MS);
  }

  noteIfLock(afterTunerLockMs: number): void {
    this.#ifLockMs = Math.min(this.#ifLockMs, afterTunerLockMs);
  }

  noteSync(afterTunerLockMs: number): void {
    const shorterMs = Math.min(this.#syncMs, afterTunerLockMs);
    const longerMs = Math.max(this.#syncMs, afterTunerLockMs);
    // Two times this far apart are a strong station's and a weak one's.
    if (longerMs > 1.7 * shorterMs) this.#weakSyncMs = Math.min(this.#weakSyncMs, longerMs);
    this.#syncMs = shorterMs;
  }

  noteColour(afterForcingMs: number): void {
    this.#colourMs = Math.min(this.#colourMs, afterForcingMs);
  }
}
