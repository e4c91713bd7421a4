import type { Board } from "../board/board.js";
import { awaitSync } from "../detection/sync.js";
import { CAUTIOUS, type Patience, type Timing } from "../detection/timing.js";
import type { Settings } from "../settings/settings.js";
import { freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { type Aft, type AftReading, openAft } from "./aft.js";
import { Tuner } from "./tuner.js";

/** The IF takes a carrier while tuned from this far below it to this far above it. */
export const CAPTURE_BELOW_KHZ = 1000;
export const CAPTURE_ABOVE_KHZ = 250;

/** Nothing is expected sooner after tuner lock, so polling starts here. */
const FIRST_IF_POLL_MS = 3;
const FIRST_SYNC_POLL_MS = 21;
const MOST_IDLE_READS = 6;

/** How long after tuner lock the signs of a station came. */
export interface Sighting {
  readonly ifLockMs: number;
  readonly syncMs: number;
}

/** Tuner, IF and AFT as one instrument: tune somewhere, wait as long as it takes, and ask. */
export class FrontEnd {
  readonly board: Board;
  readonly timing: Timing;
  readonly tuner: Tuner;
  readonly aft: Aft;
  /** How many times running the tuner has failed to lock. */
  missedLocks = 0;

  constructor(board: Board, settings: Settings, timing: Timing) {
    this.board = board;
    this.timing = timing;
    this.tuner = new Tuner(board.profile.tuner!, board.bus, board.clock);
    this.aft = openAft(board, this.tuner, settings);
  }

  /** Tunes, and returns null unless sync comes. */
  *probe(pictureKHz: number, patience: Patience = CAUTIOUS): Work<Sighting | null> {
    const { board, tuner } = this;
    const beforeKHz = tuner.tunedKHz;
    if (!(yield* this.tune(pictureKHz))) return null;
    let ifLockMs = Infinity;
    if (board.chip.abilities.reportsIfLock) {
      if (!(yield* this.awaitIfLock(tuner.lockedAtMs + patience.ifLockMs))) return null;
      ifLockMs = board.clock.nowMs() - tuner.unlockedAtMs;
    }
    yield this.msUntil(FIRST_SYNC_POLL_MS);
    const syncAtMs = yield* awaitSync(board, tuner.lockedAtMs + patience.syncMs, tuner.unlockedAtMs);
    if (syncAtMs === null) return null;
    // After a small move the circuits may never have let go, so their times say nothing.
    if (Math.abs(tuner.tunedKHz - beforeKHz) <= CAPTURE_ABOVE_KHZ)
      return { ifLockMs: Infinity, syncMs: Infinity };
    return { ifLockMs, syncMs: syncAtMs - tuner.unlockedAtMs };
  }

  *aftAt(pictureKHz: number): Work<AftReading | null> {
    return (yield* this.tune(pictureKHz)) ? yield* this.aftHere() : null;
  }

  *aftHere(): Work<AftReading | null> {
    const { aft, board } = this;
    const validAtMs = this.tuner.lockedAtMs + this.timing.aftMs;
    const waitMs = validAtMs - board.clock.nowMs();
    if (waitMs > 0) yield Math.floor(waitMs) - 1;
    // A timer may be late, so the last of the wait is spent reading instead.
    for (let reads = 0; board.clock.nowMs() < validAtMs; reads++) {
      if (reads < MOST_IDLE_READS) aft.read();
      else yield 0;
    }
    return aft.read() ?? aft.read();
  }

  private *tune(pictureKHz: number): Work<boolean> {
    const locked = yield* this.tuner.tune(pictureKHz);
    this.missedLocks = locked ? 0 : this.missedLocks + 1;
    return locked;
  }

  private msUntil(afterLockMs: number): number {
    return this.tuner.lockedAtMs + afterLockMs - this.board.clock.nowMs();
  }

  private *awaitIfLock(deadlineMs: number): Work<boolean> {
    const { chip, clock } = this.board;
    yield this.msUntil(FIRST_IF_POLL_MS);
    for (;;) {
      const isLastRead = clock.nowMs() >= deadlineMs;
      if (chip.readStatus() && chip.status.ifLocked) return true;
      if (isLastRead) return false;
      yield 0;
    }
  }
}

export function requireFrontEnd({ frontEnd }: { readonly frontEnd?: FrontEnd }): FrontEnd {
  if (!frontEnd) throw new Refusal("this board has no tuner");
  return frontEnd;
}

freezeGenerators(FrontEnd);
