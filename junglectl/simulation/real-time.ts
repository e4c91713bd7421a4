import { setTimeout as sleep } from "node:timers/promises";
import type { Work } from "../../modules/support/tasks.js";
import type { SimulatedSet } from "../../simulator/simulated-set.js";

/** After a suspended process or a busy computer, the set's clock slips rather than races. */
const LONGEST_CATCH_UP_MS = 50;

/** Runs `work` with the set's virtual time held to the wall clock, for a person or a program outside. */
export async function runInRealTime<Result>(set: SimulatedSet, work: Work<Result>): Promise<Result> {
  let offsetMs = performance.now() - set.nowMs;
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    await sleep(step.value);
    const behindMs = performance.now() - offsetMs - set.nowMs;
    offsetMs += Math.max(0, behindMs - LONGEST_CATCH_UP_MS);
    if (behindMs > 0) set.advance(Math.min(behindMs, LONGEST_CATCH_UP_MS));
  }
}
