import type { FrontEnd } from "./front-end.js";

const READ_EVERY_MS = 50;
const AGREEING_READS = 4;
/** Far short of any neighbour, whose nearest carrier is 1.25 MHz away. */
const MAX_PULL_KHZ = 750;
/** The tuner cannot be read back either, so it is written again now and then. */
const REFRESH_EVERY_MS = 130;

/** Keeps the tuner on a drifting station. It moves only when well off, so it cannot hunt. */
export class Afc {
  /** The last reading was well off, so the next should not wait long. */
  pulling = false;

  readonly #frontEnd: FrontEnd;
  readonly #homeKHz: number;
  readonly #enabled: boolean;
  #nextReadMs = 0;
  #nextRefreshMs = 0;
  #agreement = 0;

  constructor(frontEnd: FrontEnd, homeKHz: number, enabled: boolean) {
    this.#frontEnd = frontEnd;
    this.#homeKHz = homeKHz;
    this.#enabled = enabled;
  }

  /** `hasSync` must be certain and fresh: without a station, AFT would lead anywhere. */
  update(nowMs: number, hasSync: boolean): void {
    const { tuner, aft } = this.#frontEnd;
    if (nowMs >= this.#nextRefreshMs) {
      this.#nextRefreshMs = nowMs + REFRESH_EVERY_MS;
      tuner.send();
    }
    if (!hasSync) this.#agreement = 0;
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
}
