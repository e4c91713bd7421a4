import { type Aerial, type Carrier, carrierKHz } from "./aerial.js";
import { clamp } from "./arithmetic.js";
import { Random } from "./random.js";
import { isSameVideo } from "./signal.js";
import type { Timeline } from "./timeline.js";

const CAPTURE_BELOW_KHZ = 1000;
const CAPTURE_ABOVE_KHZ = 250;
const LOCK_MS = 5;
const AFT_SETTLE_MS = 5;
const WANDER_LEG_MS = 300;
const AFT_CENTRE_MV = 2500;
const AFT_SWING_MV = 2200;
const DRIFT_RESOLUTION_MS = 0.01;

/** The picture IF: which carrier its PLL holds, since when, and what the AFT says of it. */
export class IfStage {
  /** The AFT reads centred when the IF is this much too high. */
  detuneKHz = 0;
  /** The demodulated video is a different one from `atMs` on. */
  onVideoChange: (atMs: number) => void = () => {};
  readonly #time: Timeline;
  readonly #aerial: Aerial;
  readonly #slowdown: number;
  readonly #wander: Random;
  readonly #aftMvPerKHz: number;
  #tunedKHz = 0;
  #tunerLockedAtMs = Infinity;
  #carrier: Carrier | undefined;
  #lockedAtMs = Infinity;
  #followedToMs = 0;

  constructor(time: Timeline, aerial: Aerial, seed: number, slowdown: number) {
    this.#time = time;
    this.#aerial = aerial;
    this.#slowdown = slowdown;
    this.#wander = new Random(seed, "aft wander");
    this.#aftMvPerKHz = new Random(seed, "aft slope").between(8, 22);
    aerial.beforeChange = () => this.followDrift();
    aerial.onChange = () => this.#onStationsChange();
  }

  /** The carrier that is held or being acquired. */
  get carrier(): Carrier | undefined {
    this.followDrift();
    return this.#carrier;
  }

  get lockedAtMs(): number {
    this.followDrift();
    return this.#lockedAtMs;
  }

  get locked(): boolean {
    return this.#time.nowMs >= this.lockedAtMs;
  }

  tune(tunedKHz: number, tunerLockedAtMs: number): void {
    const nowMs = this.#time.nowMs;
    this.followDrift();
    this.#tunedKHz = tunedKHz;
    this.#tunerLockedAtMs = tunerLockedAtMs;
    this.#followedToMs = nowMs;
    this.#acquire(this.#nearestCarrier(nowMs), nowMs);
  }

  /**
   * How much too high the IF seems. While the AFT is not valid it wanders over ±`rangeKHz`,
   * the span that the caller's output can show.
   */
  aftErrorKHz(rangeKHz: number, vcoShiftKHz = 0): number {
    const nowMs = this.#time.nowMs;
    const carrier = this.carrier;
    if (carrier === undefined || nowMs < this.#lockedAtMs + AFT_SETTLE_MS * this.#slowdown) {
      return rangeKHz * this.#wanderAt(nowMs);
    }
    return this.#tunedKHz - carrierKHz(carrier, nowMs) - this.detuneKHz - vcoShiftKHz;
  }

  aftMv(vcoShiftKHz: number): number {
    const errorKHz = this.aftErrorKHz(AFT_SWING_MV / this.#aftMvPerKHz, vcoShiftKHz);
    return AFT_CENTRE_MV - clamp(errorKHz * this.#aftMvPerKHz, -AFT_SWING_MV, AFT_SWING_MV);
  }

  /** Catches up with a carrier that has drifted into or out of range since the last look. */
  followDrift(): void {
    if (!this.#aerial.drifts) return;
    let beforeMs = this.#followedToMs;
    let afterMs = this.#time.nowMs;
    if (afterMs === beforeMs) return;
    this.#followedToMs = afterMs;
    const carrier = this.#nearestCarrier(afterMs);
    if (carrier === this.#carrier) return;
    while (afterMs - beforeMs > DRIFT_RESOLUTION_MS) {
      const middleMs = (beforeMs + afterMs) / 2;
      if (this.#nearestCarrier(middleMs) === carrier) afterMs = middleMs;
      else beforeMs = middleMs;
    }
    this.#acquire(carrier, afterMs);
  }

  #onStationsChange(): void {
    const nowMs = this.#time.nowMs;
    const old = this.#carrier;
    const carrier = this.#nearestCarrier(nowMs);
    this.#followedToMs = nowMs;
    if (
      !old ||
      !carrier ||
      old.isPicture !== carrier.isPicture ||
      carrierKHz(old, nowMs) !== carrierKHz(carrier, nowMs)
    ) {
      this.#acquire(carrier, nowMs);
      return;
    }
    // The carrier itself has not moved, so the PLL holds.
    this.#carrier = carrier;
    if (!isSameVideo(old.station, carrier.station) || old.station.levelDbuv !== carrier.station.levelDbuv) {
      this.onVideoChange(nowMs);
    }
  }

  #acquire(carrier: Carrier | undefined, atMs: number): void {
    const hadCarrier = this.#carrier !== undefined;
    this.#carrier = carrier;
    this.#lockedAtMs = carrier ? Math.max(atMs, this.#tunerLockedAtMs) + LOCK_MS * this.#slowdown : Infinity;
    if (hadCarrier || carrier) this.onVideoChange(atMs);
  }

  #nearestCarrier(atMs: number): Carrier | undefined {
    if (this.#tunerLockedAtMs === Infinity) return undefined;
    const carriers = this.#aerial.carriers;
    let nearest: Carrier | undefined;
    let nearestKHz = Infinity;
    for (let i = 0; i < carriers.length; i++) {
      const offsetKHz = this.#tunedKHz - carrierKHz(carriers[i], atMs);
      if (offsetKHz < -CAPTURE_BELOW_KHZ || offsetKHz > CAPTURE_ABOVE_KHZ) continue;
      if (Math.abs(offsetKHz) < nearestKHz) {
        nearest = carriers[i];
        nearestKHz = Math.abs(offsetKHz);
      }
    }
    return nearest;
  }

  /** From -1 to 1, easing from one random goal to the next. */
  #wanderAt(atMs: number): number {
    const leg = Math.floor(atMs / WANDER_LEG_MS);
    const along = atMs / WANDER_LEG_MS - leg;
    const from = this.#wander.at(leg);
    const to = this.#wander.at(leg + 1);
    return 2 * (from + (to - from) * along * along * (3 - 2 * along)) - 1;
  }
}
