import type { Colour, FieldHz } from "../../chips/signal.js";
import type { Board } from "../board/board.js";
import type { Picture } from "../picture/picture.js";
import { BEAT_MS } from "../support/beat.js";
import { ColourTracker } from "./colour-tracker.js";
import type { System } from "./identify.js";
import { RateFlag } from "./rate-flag.js";
import { SYNC_CONFIRMATIONS } from "./sync.js";
import { SLOWEST_FIELD_RATE_MS, type Timing } from "./timing.js";

/** While something is changing. */
export const WATCH_EVERY_MS = 8;

/** Longer than the slowest tuner and IF take to come back after a step of AFC. */
const SYNC_LOSS_MS = 260;
const FIELD_RATE_CONFIRMATIONS = 3;

export interface RememberedSystem extends System {
  readonly forced: boolean;
}

/** Follows sync, field rate and colour of the source being watched. Each is a separate fact. */
export class Watcher {
  locked = false;
  /** The field rate is the owner's choice, and says nothing of the source. */
  readonly holdsRate: boolean;

  readonly #board: Board;
  readonly #picture: Picture;
  readonly #colour: ColourTracker;
  readonly #flag: RateFlag;
  readonly #loadsLater: boolean;
  #syncRun = 0;
  #lastSyncMs = 0;
  #syncSinceMs = 0;
  #fieldHz: FieldHz | null;
  #fieldSettled: boolean;
  #staleFieldHz: FieldHz | null = null;
  #fieldRun = 0;
  #glimpsedSync = false;

  /** With `loadsLater`, a change of field rate leaves the picture behind, and the caller has it catch up. */
  constructor(
    board: Board,
    picture: Picture,
    timing: Timing,
    remembered: RememberedSystem,
    heldHz: FieldHz | null = null,
    loadsLater = false,
  ) {
    const { reportsFieldRate } = board.chip.abilities;
    this.#board = board;
    this.#picture = picture;
    this.#loadsLater = loadsLater;
    this.holdsRate = heldHz !== null;
    this.#fieldHz = heldHz ?? (reportsFieldRate ? remembered.fieldHz : null);
    this.#flag = new RateFlag(this.#fieldHz);
    this.#fieldSettled = this.holdsRate || !reportsFieldRate;
    if (this.#fieldHz) picture.update({ fieldHz: this.#fieldHz });
    this.#colour = new ColourTracker(board, picture, timing, remembered.colour, remembered.forced);
  }

  /** Sync is there now, not merely within the last moment. */
  get hasFreshSync(): boolean {
    return this.#syncRun >= SYNC_CONFIRMATIONS;
  }

  get colour(): Colour | null {
    return this.locked ? this.#colour.colour : null;
  }

  get fieldHz(): FieldHz | null {
    return this.locked ? this.#fieldHz : null;
  }

  /** Both have been seen on this source, rather than only remembered. */
  get identified(): boolean {
    return this.locked && this.#fieldSettled && this.#colour.settled;
  }

  /** Until a reading differs there is nothing to do, so a `glance` on each beat is enough. */
  get steady(): boolean {
    if (!this.locked) return this.#syncRun === 0;
    const { abilities } = this.#board.chip;
    const knowsRate =
      !abilities.reportsFieldRate ||
      this.holdsRate ||
      this.#picture.mode.forceFieldRate ||
      (this.#staleFieldHz === null && this.#fieldRun === 0 && this.#flag.fieldHz === this.#fieldHz);
    return knowsRate && this.#syncRun >= SYNC_CONFIRMATIONS && this.#colour.steady;
  }

  /** Until the next `update`, while something is changing. A search tries many systems, so none is kept past its time. */
  waitMs(nowMs: number): number {
    const leftMs = this.#colour.deadlineMs - nowMs;
    return this.hasFreshSync && leftMs > 0 && leftMs < WATCH_EVERY_MS ? leftMs : WATCH_EVERY_MS;
  }

  /** Takes one reading, and returns whether it is like the last. A run of glances must end in a `review`. */
  glance(): boolean {
    const { status } = this.#board.chip;
    const fieldHz = status.fieldHz;
    const colourFound = status.colourFound;
    const hasSync = (this.#glimpsedSync = this.#board.readSync(true));
    return hasSync === this.locked && status.fieldHz === fieldHz && status.colourFound === colourFound;
  }

  /** Acts on the last glance. All was well at the one before. */
  review(nowMs: number): void {
    if (this.locked) {
      this.#lastSyncMs = nowMs - BEAT_MS;
      this.#colour.extend(nowMs - BEAT_MS);
    }
    this.update(
      nowMs,
      this.#glimpsedSync && !(this.#board.displayInPath && this.#board.display!.fakesSync()),
    );
  }

  /** For sync that the caller has just confirmed. */
  startLocked(nowMs: number): void {
    this.#syncRun = SYNC_CONFIRMATIONS;
    this.#glimpsedSync = true;
    this.gainSync(nowMs);
  }

  update(nowMs: number, hasSync = this.#board.readSync()): void {
    this.#glimpsedSync = hasSync;
    const hadSync = this.hasFreshSync;
    this.#syncRun = hasSync ? Math.min(this.#syncRun + 1, SYNC_CONFIRMATIONS) : 0;
    if (!this.hasFreshSync) {
      if (this.#syncRun === 0 && nowMs - this.#lastSyncMs > SYNC_LOSS_MS) this.locked = false;
      return;
    }
    if (!hadSync) this.gainSync(nowMs - (SYNC_CONFIRMATIONS - 1) * WATCH_EVERY_MS);
    this.#lastSyncMs = nowMs;
    this.followFieldRate(nowMs);
    this.#colour.update(nowMs, this.#picture.mode.fieldHz);
  }

  private gainSync(sinceMs: number): void {
    this.locked = true;
    this.#lastSyncMs = this.#syncSinceMs = sinceMs;
    this.#staleFieldHz = this.#board.chip.status.fieldHz;
    this.#colour.restart(sinceMs);
  }

  private followFieldRate(nowMs: number): void {
    const { status, abilities } = this.#board.chip;
    if (!abilities.reportsFieldRate || this.holdsRate || this.#picture.mode.forceFieldRate) return;
    // The flag keeps the last source's rate for a while. It is fresh once it changes, or after the longest wait.
    if (status.fieldHz === this.#staleFieldHz && nowMs - this.#syncSinceMs < SLOWEST_FIELD_RATE_MS) return;
    this.#staleFieldHz = null;
    const flag = this.#flag;
    this.#fieldRun = status.fieldHz === flag.fieldHz ? 0 : this.#fieldRun + 1;
    if (this.#fieldRun === FIELD_RATE_CONFIRMATIONS) {
      this.#fieldRun = 0;
      flag.flip(status.fieldHz, nowMs);
    }
    if (flag.fieldHz !== this.#fieldHz && flag.isBelieved(nowMs)) {
      this.#fieldHz = flag.fieldHz;
      const change = (): unknown => this.#picture.update({ fieldHz: flag.fieldHz! });
      if (this.#loadsLater) this.#picture.withoutLoading(change);
      else change();
    }
    this.#fieldSettled ||= this.#fieldRun === 0;
  }
}
