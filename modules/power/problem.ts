import type { Viewer } from "../viewing/viewer.js";
import type { FaultLog } from "./fault-log.js";
import { FAULTS } from "./faults.js";
import { LATCHED, type Power } from "./power.js";

export const RESTARTS_TO_GIVE_UP = 3;

export interface ProblemParts {
  readonly power: Power;
  readonly viewer: Viewer;
  readonly log: FaultLog;
}

export function inRestartLoop(log: FaultLog): boolean {
  return log.counter("restarts") >= RESTARTS_TO_GIVE_UP;
}

/** Why the set shows nothing, where the firmware knows. */
export function problemOf({ power, viewer, log }: ProblemParts): string | null {
  const { fault, latched, supplied, coolingMs } = power;
  if (fault) return FAULTS[fault].meaning;
  if (coolingMs > 0) {
    return `the tube must cool first, as no pin holds the line drive off; the set starts in ${Math.ceil(coolingMs / 1000)} s`;
  }
  if (supplied) return viewer.problem;
  if (latched) return LATCHED;
  if (log.counter("trips") > 0) return 'protection has tripped; see "log" before switching on';
  if (inRestartLoop(log)) return 'the controller keeps restarting, so the set stays in standby; see "log"';
  return log.flag("untried") ? 'the board profile is new, so the set waits for "power on"' : null;
}
