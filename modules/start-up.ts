/** What the firmware makes of the state that it wakes in, and the heartbeat that shows it to be still alive. */
import type { ResetReason } from "./hardware/ports.js";
import { RESTARTS_TO_GIVE_UP } from "./receiver.js";
import type { StoreHealth } from "./settings/store.js";
import { deepFreeze, freezeGenerators } from "./support/freeze.js";
import { isWhole } from "./support/json-reader.js";
import type { Work } from "./support/tasks.js";
import type { Television } from "./television.js";

/** A long loop of restarts must not wear the flash. */
export const RESTARTS_TO_LOG = 2 * RESTARTS_TO_GIVE_UP;

const FEED_WATCHDOG_MS = 250;
/** Running this long shows that a restart was not part of a loop. */
const STABLE_AFTER_MS = 60_000;

const STORE_NEWS: Readonly<Partial<Record<StoreHealth, string>>> = deepFreeze({
  blank: "the flash is blank; defaults are in use",
  repairable: "one copy of the settings was incomplete and is rewritten from the other",
  lost: "a record is damaged in both copies; defaults are in use for it",
  ruined: "the flash holds no readable settings; defaults are in use",
  newer: "the settings are in a newer format and are left untouched; defaults are in use",
});

export function reviewStore(television: Television): void {
  const { settings, log } = television;
  const { health } = settings;
  const news = STORE_NEWS[health];
  if (!news) return;
  television.console.notice(news);
  if (health === "newer") return;
  log.note("settings", news);
  // Blank flash is left blank until there is something to keep; the note goes along with that.
  if (health === "blank") return;
  settings.repair();
  log.save();
}

export function* reviewRestart({ hardware, settings, log }: Television): Work {
  const { resetReason, lastWords } = hardware.system;
  // The firmware restarts by choice only for an update or a roll back, which are logged as such.
  if (resetReason === "power" || resetReason === "software") return;
  const restarts = log.counter("restarts") + 1;
  log.setCounter("restarts", restarts);
  // An error inside a task has been logged as it happened; one in a port, or a full heap, has not.
  if (lastWords && log.entries[0]?.code !== "error") log.note("error", lastWords);
  log.note("restart", `the controller restarted: ${resetReason}`);
  // Before anything else can go wrong, or a loop would never be counted.
  if (restarts <= RESTARTS_TO_LOG) yield* settings.saveAheadOfOthers(settings.log);
}

/** Whether the board must stay closed, as it may be what keeps restarting the controller. */
export function isCaughtInLoop(resetReason: ResetReason, restarts: number): boolean {
  if (resetReason === "power" || resetReason === "software") return false;
  // Unsteady mains is the likelier cause of brown-outs, and then the remote should go on working.
  return restarts >= (resetReason === "brownout" ? RESTARTS_TO_LOG : RESTARTS_TO_GIVE_UP);
}

export function* heartbeat({ hardware: { system, clock }, log }: Television): Work {
  for (;;) {
    system.feedWatchdog();
    // A set that has given up stays so until someone switches it on.
    if (isWhole(log.counter("restarts"), 1, RESTARTS_TO_GIVE_UP - 1) && clock.nowMs() > STABLE_AFTER_MS) {
      log.setCounter("restarts", 0);
      log.save();
    }
    yield FEED_WATCHDOG_MS;
  }
}

freezeGenerators(reviewRestart, heartbeat);
