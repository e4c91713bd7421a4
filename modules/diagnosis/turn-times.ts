/** How long the script's turns take on the set itself. It costs nothing until it is asked for. */
import type { Clock } from "../hardware/ports.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Work } from "../support/tasks.js";

const PROBE_EVERY_MS = 2;

export interface TurnTimes {
  readonly seconds: number;
  readonly probes: number;
  readonly longestMs: number;
  readonly over5Ms: number;
  readonly over20Ms: number;
}

/**
 * A timer cannot ring during a turn, so how late it rings is how long the script was held. It is a bare timer
 * because a task's steps would stir the chores, and so add to what is measured.
 */
export function* measureTurns(clock: Clock, seconds: number): Work<TurnTimes> {
  const times = { seconds, probes: 0, longestMs: 0, over5Ms: 0, over20Ms: 0 };
  let dueMs = 0;
  const arm = (): void => {
    dueMs = clock.nowMs() + PROBE_EVERY_MS;
    timer.start(PROBE_EVERY_MS);
  };
  const timer = clock.createTimer(() => {
    const lateMs = clock.nowMs() - dueMs;
    times.probes++;
    if (lateMs > times.longestMs) times.longestMs = lateMs;
    if (lateMs > 5) times.over5Ms++;
    if (lateMs > 20) times.over20Ms++;
    arm();
  });
  try {
    arm();
    yield 1000 * seconds;
  } finally {
    timer.stop();
  }
  times.longestMs = Math.round(10 * times.longestMs) / 10;
  return times;
}

freezeGenerators(measureTurns);
