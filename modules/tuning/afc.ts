import type { FrontEnd } from "./front-end.js";
import type { Programmes } from "./programmes.js";

const READ_EVERY_MS = 50;
const AGREEING_READS = 4;
/** Far short of any neighbour, whose nearest carrier is 1.25 MHz away. */
const MAX_PULL_KHZ = 750;
/** The tuner cannot be read back either, so it is written again now and then. */
const REFRESH_EVERY_MS = 130;

/** The IF takes a carrier up to 1 MHz above where it is tuned, but hardly one below. From here it reaches one 750 kHz low. */
const SEEK_BELOW_KHZ = 562;
/** The longer wait outlasts a fade, and the shorter the slowest tuner and IF. */
const SEEK_MS = Object.freeze({ atHome: 1500, below: 700 });

/** Whether another programme lies where a search below this one would come upon it. */
export function hasNeighbourBelow(programmes: Programmes, pictureKHz: number): boolean {
  return programmes.near(pictureKHz - 600, 350) > 0;
}

/** Keeps the tuner on a drifting station. It moves only when well off, so it cannot hunt. */
export class Afc {
  /** The last reading was well off, so the next should not wait long. */
  pulling = false;

  readonly #frontEnd: FrontEnd;
  readonly #homeKHz: number;
  #enabled: boolean;
  #lostAtMs: number | null = null;
  #isBelow = false;
  #nextReadMs = 0;
  #nextRefreshMs = 0;
  #agreement = 0;

  constructor(frontEnd: FrontEnd, homeKHz: number, enabled: boolean) {
    this.#frontEnd = frontEnd;
    this.#homeKHz = homeKHz;
    this.#enabled = enabled;
  }

  /** Call while the station is missing: looks for it at its stored frequency and below that, by turns. */
  seek(nowMs: number): void {
    this.#lostAtMs ??= nowMs;
    if (nowMs - this.#lostAtMs < (this.#isBelow ? SEEK_MS.below : SEEK_MS.atHome)) return;
    this.#lostAtMs = nowMs;
    this.#isBelow = !this.#isBelow;
    this.#frontEnd.tuner.send(this.#homeKHz - (this.#isBelow ? SEEK_BELOW_KHZ : 0));
  }

  /** `hasSync` must be certain and fresh: without a station, AFT would lead anywhere. */
  update(nowMs: number, hasSync: boolean): void {
    const { tuner, aft } = this.#frontEnd;
    if (nowMs >= this.#nextRefreshMs) {
      this.#nextRefreshMs = nowMs + REFRESH_EVERY_MS;
      tuner.send();
    }
    if (!hasSync) this.#agreement = 0;
    else if (this.#lostAtMs !== null) this.endSeeking();
    if (!hasSync || !this.#enabled || nowMs < this.#nextReadMs) return;
    this.#nextReadMs = nowMs + READ_EVERY_MS;
    const side = Math.trunc((aft.read() ?? 0) / 2);
    this.pulling = side !== 0;
    this.#agreement = side === Math.sign(this.#agreement) ? this.#agreement + side : side;
    if (Math.abs(this.#agreement) < AGREEING_READS) return;
    this.#agreement = 0;
    const nextKHz = tuner.tunedKHz - side * tuner.stepKHz;
    if (Math.abs(nextKHz - this.#homeKHz) <= MAX_PULL_KHZ) tuner.send(nextKHz);
  }

  /** The owner's fine tuning says nothing of a station that has moved since. */
  private endSeeking(): void {
    this.#enabled ||= this.#isBelow;
    this.#lostAtMs = null;
    this.#isBelow = false;
  }
}
