import type { Board } from "../board/board.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Work } from "../support/tasks.js";

/** Noise fakes one read in fifty, so five in a row come by chance about once in 300 million. */
export const SYNC_CONFIRMATIONS = 5;
const MAX_SPINS = 4;

/**
 * Polls until sync is certain and returns when it began, or null if it has not by `deadlineMs`.
 * The last read is made after the deadline.
 */
export function* awaitSync(board: Board, deadlineMs: number): Work<number | null> {
  const { clock } = board;
  let run = 0;
  let sinceMs = 0;
  let spins = 0;
  for (;;) {
    const leftMs = deadlineMs - clock.nowMs();
    // The first read of a run is repeated at once, so that a stray one cannot make sync look early.
    if (board.readSync() && (run > 0 || board.readSync())) {
      if (run === 0) sinceMs = clock.nowMs();
      run = run === 0 ? 2 : run + 1;
      if (run === SYNC_CONFIRMATIONS) return sinceMs;
    } else {
      run = 0;
      if (leftMs <= 0) return null;
    }
    // A timer may be a millisecond late, so the last of the wait is spent reading instead.
    if (run === 0 && leftMs < 1.4 && spins++ < MAX_SPINS) continue;
    yield run === 0 && leftMs > 2.4 ? 1 : 0;
  }
}

freezeGenerators(awaitSync);
