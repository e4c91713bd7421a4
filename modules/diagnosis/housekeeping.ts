import { BLINKS, FAULTS, isLit } from "../power/faults.js";
import type { Receiver } from "../receiver.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Work } from "../support/tasks.js";
import { MINUTE_MS } from "../viewing/sleep-timer.js";

const EVERY_MS = 50;
/** A set that has run this long has recovered, and earlier trips no longer count towards the latch. */
const MINUTES_TO_FORGIVE = 10;

function blinkCode({ power, inRestartLoop }: Receiver): number {
  if (power.supplied) return 0;
  if (power.fault) return FAULTS[power.fault].blinks;
  return power.latched ? BLINKS.latched : inRestartLoop ? BLINKS.restartLoop : 0;
}

function countMinute({ log }: Receiver, minutesOn: number): void {
  const minutes = log.counter("minutes") + 1;
  log.setCounter("minutes", minutes);
  if (minutesOn === MINUTES_TO_FORGIVE) log.setCounter("trips", 0);
  if (minutesOn === MINUTES_TO_FORGIVE || minutes % 60 === 0) log.save();
}

/** The slow chores: the LED, the run hours, and standby when nobody is watching. */
export function* housekeeping(receiver: Receiver): Work {
  const { board, power, viewer, controls, remote, sleep, picture } = receiver;
  let shownCode = 0;
  let codeSinceMs = 0;
  let minutesOn = 0;
  let nextMinuteMs = Infinity;
  for (;;) {
    const nowMs = board.clock.nowMs();
    const code = blinkCode(receiver);
    if (code !== shownCode) codeSinceMs = nowMs;
    shownCode = code;
    // With no display, the LED changing at each key is all that shows a lesson going on.
    if (remote.lesson) board.led?.set(remote.lesson.index % 2 === 0 ? power.supplied : !power.supplied);
    else board.led?.set(code ? isLit(code, nowMs - codeSinceMs) : !power.supplied);
    if (!power.supplied) sleep.start(0);

    if (power.state !== "on") {
      minutesOn = 0;
      nextMinuteMs = nowMs + MINUTE_MS;
    } else {
      if (nowMs >= nextMinuteMs) {
        nextMinuteMs += MINUTE_MS;
        countMinute(receiver, ++minutesOn);
      }
      const isAttended = receiver.runningJob !== null || picture.knownState;
      if (isAttended || receiver.menus.page) viewer.lastSignalMs = nowMs;
      if (sleep.isDue && !isAttended) receiver.switchOff();
      const idleMs = nowMs - viewer.lastSignalMs;
      if (idleMs >= MINUTE_MS) {
        const limitMinutes = controls.preference("no-signal-minutes") as number;
        if (limitMinutes > 0 && idleMs >= limitMinutes * MINUTE_MS) receiver.switchOff();
      }
    }
    yield EVERY_MS;
  }
}

freezeGenerators(housekeeping);
