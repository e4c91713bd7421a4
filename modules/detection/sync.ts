import type { Board } from "../board/board.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Work } from "../support/tasks.js";

/** Noise fakes one read in fifty, so five in a row come by chance about once in 300 million. */
export const SYNC_CONFIRMATIONS = 5;
const MAX_SPINS = 4;
/** In one turn. */
const MAX_CLOSE_READS = 8;

/**
 * Polls until sync is certain and returns when it began, or null if it has not by `deadlineMs`.
 * The last read is made after the deadline. Until `closelyUntilMs` the reads follow each other at once, to time it.
 */
export function* awaitSync(board: Board, deadlineMs: number, closelyUntilMs = 0): Work<number | null> {
  const { clock } = board;
  let run = 0;
  let sinceMs = 0;
  let spins = 0;
  let closeReads = 0;
  for (;;) {
    const askedAtMs = clock.nowMs();
    const leftMs = deadlineMs - askedAtMs;
    // The first read of a run is repeated at once, so that a stray one cannot make sync look early.
    if (board.readSync() && (run > 0 || board.readSync())) {
      if (run === 0) sinceMs = askedAtMs;
      run = run === 0 ? 2 : run + 1;
      if (run === SYNC_CONFIRMATIONS) return sinceMs;
    } else {
      run = 0;
      if (leftMs <= 0) return null;
    }
    if (run === 0 && askedAtMs < closelyUntilMs && closeReads++ < MAX_CLOSE_READS) continue;
    // A timer may be a millisecond late, so the last of the wait is spent reading instead.
    if (run === 0 && leftMs < 2 && spins++ < MAX_SPINS) continue;
    yield run > 0 || leftMs < 3.4 ? 0 : leftMs < 5.4 ? 1 : 2;
  }
}

freezeGenerators(awaitSync);
