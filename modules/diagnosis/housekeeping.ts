import type { Board } from "../board/board.js";
import { switchOff, type SwitchParts } from "../operations/switching.js";
import type { Picture } from "../picture/picture.js";
import { BLINKS, FAULTS, FLASH_MS, isLit } from "../power/faults.js";
import type { Jobs } from "../power/jobs.js";
import { inRestartLoop } from "../power/problem.js";
import type { RemoteControl } from "../remote/remote-control.js";
import { SLOW_BEAT_MS } from "../support/beat.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Work } from "../support/tasks.js";
import { MINUTE_MS, type SleepTimer } from "../viewing/sleep-timer.js";
import type { Viewer } from "../viewing/viewer.js";
import { BusLog, type BusLogParts } from "./bus-log.js";

/** A set that has run this long has recovered, and earlier trips no longer count towards the latch. */
const MINUTES_TO_FORGIVE = 10;

export interface HousekeepingParts extends SwitchParts, BusLogParts {
  readonly board: Board;
  readonly jobs: Jobs;
  readonly picture: Picture;
  readonly sleep: SleepTimer;
  readonly viewer: Viewer;
  readonly remote: Pick<RemoteControl, "lesson">;
  /** An open menu shows that somebody is there. */
  readonly menus: { readonly page: object | undefined };
}

function blinkCode({ power, log }: HousekeepingParts): number {
  if (power.supplied) return power.coolingMs > 0 ? BLINKS.cooling : 0;
  if (power.fault) return FAULTS[power.fault].blinks;
  return power.latched ? BLINKS.latched : inRestartLoop(log) ? BLINKS.restartLoop : 0;
}

function countMinute({ log }: HousekeepingParts, minutesOn: number): void {
  const minutes = log.counter("minutes") + 1;
  log.setCounter("minutes", minutes);
  if (minutesOn === MINUTES_TO_FORGIVE) log.setCounter("trips", 0);
  if (minutesOn === MINUTES_TO_FORGIVE || minutes % 60 === 0) log.save();
}

/** The slow chores: the LED, the run hours, and standby when nobody is watching. Run it as an alert chore. */
export function* housekeeping(parts: HousekeepingParts): Work {
  const { board, power, viewer, controls, remote, sleep, picture } = parts;
  const busLog = new BusLog(parts);
  let shownCode = 0;
  let codeSinceMs = 0;
  let minutesOn = 0;
  let nextMinuteMs = Infinity;
  for (;;) {
    const nowMs = board.clock.nowMs();
    const code = blinkCode(parts);
    if (code !== shownCode) codeSinceMs = nowMs;
    shownCode = code;
    // With no display, the LED changing at each key is all that shows a lesson going on.
    if (remote.lesson) board.led?.set(remote.lesson.index % 2 === 0 ? power.supplied : !power.supplied);
    else board.led?.set(code ? isLit(code, nowMs - codeSinceMs) : !power.supplied);
    if (!power.supplied) sleep.start(0);
    power.tend();
    if (power.state === "on" || power.state === "warm-up") busLog.update(nowMs);

    if (power.state !== "on") {
      minutesOn = 0;
      nextMinuteMs = nowMs + MINUTE_MS;
    } else {
      if (nowMs >= nextMinuteMs) {
        nextMinuteMs += MINUTE_MS;
        countMinute(parts, ++minutesOn);
      }
      const isAttended = parts.jobs.running !== null || picture.knownState;
      if (isAttended || parts.menus.page) viewer.lastSignalMs = nowMs;
      if (sleep.isDue && !isAttended) switchOff(parts);
      const idleMs = nowMs - viewer.lastSignalMs;
      if (idleMs >= MINUTE_MS) {
        const limitMinutes = controls.preference("no-signal-minutes") as number;
        if (limitMinutes > 0 && idleMs >= limitMinutes * MINUTE_MS) switchOff(parts);
      }
    }
    yield code ? FLASH_MS - ((nowMs - codeSinceMs) % FLASH_MS) : SLOW_BEAT_MS;
  }
}

freezeGenerators(housekeeping);
