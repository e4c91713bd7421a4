import type { Board } from "../board/board.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Work } from "../support/tasks.js";
import { QUICKEST_SYNC_MS, WEAK_SYNC_MS } from "./timing.js";

/** Noise fakes one read in fifty, so five in a row come by chance about once in 300 million. */
export const SYNC_CONFIRMATIONS = 5;
/** The longest between two reads, but for a late timer. */
export const SYNC_POLL_MS = 4;
/** A timer may be this late, so the last of a wait is spent reading instead. */
const LATE_MS = 2;
const READS_PER_TURN = 6;

/** How long until the reads must follow each other at once: about the times that typical parts take. */
function msUntilExpected(elapsedMs: number): number {
  const expectedMs = elapsedMs < QUICKEST_SYNC_MS + LATE_MS ? QUICKEST_SYNC_MS : WEAK_SYNC_MS;
  return elapsedMs < WEAK_SYNC_MS + LATE_MS ? expectedMs - elapsedMs : Infinity;
}

/**
 * Polls until sync is certain and returns when it began, or null if it has not by `deadlineMs`. The last read is made
 * after the deadline. Given when the tuner locked, it times typical parts closely.
 */
export function* awaitSync(board: Board, deadlineMs: number, tunedAtMs = -Infinity): Work<number | null> {
  const { clock } = board;
  for (let reads = 1; ; reads++) {
    const askedAtMs = clock.nowMs();
    let run = 0;
    // Only the last read need ask the display whether the sync is its own.
    while (board.readSync(run < SYNC_CONFIRMATIONS - 1)) if (++run === SYNC_CONFIRMATIONS) return askedAtMs;
    if (askedAtMs >= deadlineMs) return null;
    const spareMs = Math.min(deadlineMs - askedAtMs, msUntilExpected(askedAtMs - tunedAtMs)) - LATE_MS;
    if (spareMs <= 0 && reads < READS_PER_TURN) continue;
    reads = 0;
    yield Math.min(Math.floor(spareMs) - 1, SYNC_POLL_MS - 1);
  }
}

freezeGenerators(awaitSync);
