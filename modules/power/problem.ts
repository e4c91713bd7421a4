import type { Viewer } from "../viewing/viewer.js";
import type { FaultLog } from "./fault-log.js";
import { LATCHED, type Power } from "./power.js";

export const RESTARTS_TO_GIVE_UP = 3;
export const STARTS_TO_REST = 3;
export const UNSTEADY =
  'the supply has been unsteady, so the set does not come on by itself for a minute; see "log"';

export interface ProblemParts {
  readonly power: Power;
  readonly viewer: Viewer;
  readonly log: FaultLog;
}

export function inRestartLoop(log: FaultLog): boolean {
  return log.counter("restarts") >= RESTARTS_TO_GIVE_UP;
}

/** Until the controller has run for a minute, or someone switches the set. */
export function isUnsteady(log: FaultLog): boolean {
  return log.counter("starts") >= STARTS_TO_REST || log.flag("sagged");
}

/** Why the set shows nothing, where the firmware knows. */
export function problemOf({ power, viewer, log }: ProblemParts): string | null {
  const { fault, latched, supplied, coolingMs } = power;
  if (fault) return power.faultInWords;
  if (coolingMs > 0) {
    return `the tube must cool first, as no pin holds the line drive off; the set starts in ${Math.ceil(coolingMs / 1000)} s`;
  }
  if (supplied) return viewer.problem;
  if (latched) return LATCHED;
  if (log.counter("trips") > 0 && !log.flag("sagged"))
    return 'protection has tripped; see "log" before switching on';
  if (inRestartLoop(log)) return 'the controller keeps restarting, so the set stays in standby; see "log"';
  if (log.flag("untried")) return 'the board profile is new, so the set waits for "power on"';
  return isUnsteady(log) ? UNSTEADY : null;
}
