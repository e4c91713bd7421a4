import type { Key } from "../hardware/keys.js";

/** Longer than the slowest protocol takes to repeat, and shorter than a finger takes to press twice. */
export const HELD_WITHIN_MS = 180;
/** Three periods of the slowest protocol, for two lost frames. */
const LOST_WITHIN_MS = 420;
/** NEC's and Samsung's, until a second frame has shown this remote's own. */
const USUAL_PERIOD_MS = 108;
/** How far from a whole number of periods a frame may be heard. */
const PHASE_MS = 12;

/** Tells a key that is still held, across a frame or two that were lost, from one that has been pressed again. */
export class Hold {
  #press = "";
  #heardMs = -Infinity;
  /** Zero until the press has repeated. */
  #periodMs = 0;

  /** `press` is whatever tells this press from another. */
  begin(press: string, nowMs: number): void {
    this.#press = press;
    this.#heardMs = nowMs;
    this.#periodMs = 0;
  }

  extend(nowMs: number): void {
    this.#heardMs = nowMs;
  }

  end(): void {
    this.#press = "";
  }

  /** For a frame that only a held key sends. */
  isRecent(nowMs: number): boolean {
    return nowMs - this.#heardMs <= LOST_WITHIN_MS;
  }

  /**
   * For a whole frame. Where a toggle bit or a start frame marks each press, there is no doubt. Otherwise a held key
   * keeps to its period and a finger does not, and a key that would undo itself has the benefit of the doubt.
   */
  continues(press: string, nowMs: number, marksPresses: boolean, key: Key | undefined): boolean {
    if (press !== this.#press || !this.isRecent(nowMs)) return false;
    const gapMs = nowMs - this.#heardMs;
    if (gapMs <= HELD_WITHIN_MS) {
      this.#periodMs = Math.min(gapMs, this.#periodMs || Infinity);
      return true;
    }
    if (marksPresses) return true;
    const periodMs = this.#periodMs || USUAL_PERIOD_MS;
    if (gapMs > 3.5 * periodMs) return false;
    const undoesItself = key === "power" || key === "mute";
    const isInStep = Math.abs(gapMs - periodMs * Math.round(gapMs / periodMs)) <= PHASE_MS;
    return this.#periodMs ? undoesItself || isInStep : undoesItself && isInStep;
  }
}
