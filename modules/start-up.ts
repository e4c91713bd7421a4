/** What the firmware makes of the state that it wakes in, and the heartbeat that shows it to be still alive. */
import type { Refittable } from "./fitting/fitting.js";
import type { Hardware, ResetReason } from "./hardware/ports.js";
import {
  awaitSteadySupply,
  followMainsReturn,
  keepReleasedDefault,
  type MainsReturnParts,
  STEADY_MS,
} from "./operations/mains-return.js";
import type { FaultLog } from "./power/fault-log.js";
import { faultOf, noteFault } from "./power/faults.js";
import { RESTARTS_TO_GIVE_UP, STARTS_TO_REST } from "./power/problem.js";
import { forgetPowerState } from "./power/was-on.js";
import { RECORD, type Settings } from "./settings/settings.js";
import type { StoreHealth } from "./settings/store.js";
import { SLOW_BEAT_MS } from "./support/beat.js";
import { deepFreeze, freezeGenerators } from "./support/freeze.js";
import { isWhole } from "./support/json-reader.js";
import type { Scheduler, Work } from "./support/tasks.js";
import type { Programmes } from "./tuning/programmes.js";
import type { Updater } from "./update/updater.js";

/** A long loop of restarts must not wear the flash. */
export const RESTARTS_TO_LOG = 2 * RESTARTS_TO_GIVE_UP;

const QUICK_STARTS =
  "quick starts, by the mains or the reset pin: the relay rests until the supply is steady for a minute";

const RECORD_NAMES: Readonly<Partial<Record<number, string>>> = deepFreeze({
  [RECORD.board]: "board profile",
  [RECORD.alignment]: "alignment",
  [RECORD.user]: "user settings",
  [RECORD.programmes]: "programmes",
  [RECORD.learned]: "learned AFT codes",
  [RECORD.log]: "log",
  [RECORD.previousAlignment]: "previous alignment",
  [RECORD.remote]: "remotes",
});

const STORE_NEWS: Readonly<Partial<Record<StoreHealth, string>>> = deepFreeze({
  blank: "the flash is blank; defaults are in use",
  repairable: "one copy of the settings was incomplete and is rewritten from the other",
  ruined: "the flash holds no readable settings; defaults are in use",
  newer: "the settings are in a newer format and are left untouched; defaults are in use",
});

export interface StartUpParts {
  readonly console: { notice(text: string): void; releaseRequests(): void };
  readonly fitting: Refittable<MainsReturnParts>;
  readonly hardware: Pick<Hardware, "clock" | "system">;
  readonly log: FaultLog;
  readonly programmes: Programmes;
  readonly scheduler: Scheduler;
  readonly settings: Settings;
  readonly updater: Pick<Updater, "trial" | "version">;
}

function storeNews(settings: Settings): string[] {
  const text = STORE_NEWS[settings.health];
  if (text) return [text];
  return settings.lostKeys.map((key) => {
    const isReplaced = key === RECORD.alignment && settings.usesPreviousAlignment;
    const outcome = isReplaced ? "the previous alignment is in use" : "defaults are in use for it";
    return `a record is damaged in both copies (${RECORD_NAMES[key] ?? key}); ${outcome}`;
  });
}

export function reviewStore({
  console: news,
  log,
  settings,
}: Pick<StartUpParts, "console" | "log" | "settings">): void {
  const { health } = settings;
  if (health === "sound") return;
  for (const text of storeNews(settings)) {
    news.notice(text);
    if (health !== "newer") log.note("settings", text);
  }
  // Blank flash is left blank until there is something to keep; the note goes along with that.
  if (health === "newer" || health === "blank") return;
  if (settings.usesPreviousAlignment) settings.saveSoon(settings.alignment);
  settings.repair();
  log.save();
}

function isMainsReturn(resetReason: ResetReason): boolean {
  return resetReason === "power" || resetReason === "brownout";
}

export function* reviewRestart({
  fitting,
  hardware,
  settings,
  log,
}: Pick<StartUpParts, "fitting" | "hardware" | "log" | "settings">): Work {
  const { resetReason, lastWords, guardVerdict } = hardware.system;
  if (guardVerdict !== undefined) {
    noteFault(log, faultOf(guardVerdict));
    settings.saveSoon(settings.log);
  }
  // The firmware restarts by choice only for an update or a roll back, which are logged as such.
  if (resetReason === "software" || (resetReason === "power" && !fitting.hasProfile)) return;
  const starts = log.counter("starts") + 1;
  log.setCounter("starts", starts);
  // An error inside a task has been logged as it happened; one in a port, or a full heap, has not.
  if (lastWords && log.entries[0]?.code !== "error") log.note("error", lastWords);
  if (!isMainsReturn(resetReason)) log.setCounter("restarts", log.counter("restarts") + 1);
  else if (starts >= STARTS_TO_REST) log.note("starts", QUICK_STARTS);
  if (resetReason !== "power") log.note("restart", `the controller restarted: ${resetReason}`);
  if (restartsInRow(resetReason, log) > RESTARTS_TO_LOG) return;
  if (resetReason === "power") settings.saveSoon(settings.log);
  // Before anything else can go wrong, or a loop would never be counted.
  else yield* settings.saveAheadOfOthers(settings.log);
}

function restartsInRow(resetReason: ResetReason, log: FaultLog): number {
  return log.counter(isMainsReturn(resetReason) ? "starts" : "restarts");
}

/** Whether the board must stay closed, as it may be what keeps restarting the controller. */
export function isCaughtInLoop(resetReason: ResetReason, restarts: number): boolean {
  if (resetReason === "power" || resetReason === "software") return false;
  // Unsteady mains is the likelier cause of brown-outs, and then the remote should go on working.
  return restarts >= (resetReason === "brownout" ? RESTARTS_TO_LOG : RESTARTS_TO_GIVE_UP);
}

export function* heartbeat({
  hardware: { system, clock },
  log,
}: Pick<StartUpParts, "hardware" | "log">): Work {
  for (;;) {
    system.feedWatchdog();
    // A set that has given up stays so until someone switches it on.
    if (isWhole(log.counter("restarts"), 1, RESTARTS_TO_GIVE_UP - 1) && clock.nowMs() > STEADY_MS) {
      log.setCounter("restarts", 0);
      log.save();
    }
    yield SLOW_BEAT_MS;
  }
}

/** From settings that have been loaded to a set that is up. */
export function* startUp(parts: StartUpParts): Work {
  const { fitting, hardware, log, scheduler, settings, updater } = parts;
  const { trial } = updater;
  parts.console.notice(`Jungle ${updater.version}; type "help"`);
  yield* reviewRestart(parts);
  // Why a trial failed is known from the reset's cause, which the next reset would replace.
  if (trial.review()) yield* settings.saveAheadOfOthers(settings.log);
  // Firmware on trial repairs nothing: the damage may be in its own reading.
  if (!trial.running) reviewStore(parts);
  if (fitting.hasProfile) keepReleasedDefault(settings, log, !trial.running || settings.health === "sound");
  // The relay waits for the flash, so this start is counted before it closes.
  settings.saveDueNow();
  const { resetReason } = hardware.system;
  if (isCaughtInLoop(resetReason, restartsInRow(resetReason, log))) fitting.keepClosed();
  else yield* fitting.open();
  const { current } = fitting;
  scheduler.spawnChore(heartbeat(parts));
  // After any other restart nobody may be there, and the set may have been off.
  const mainsReturned = isMainsReturn(resetReason) && !trial.running;
  if (log.counter("starts") > 0) scheduler.spawnChore(awaitSteadySupply(parts, mainsReturned));
  if (mainsReturned && current) followMainsReturn(current);
  else if (!mainsReturned && !trial.running) forgetPowerState(settings);
  const { problem } = fitting;
  if (problem) parts.console.notice(problem);
}

/** The console's requests must have been held. They are let in at the end. */
export function* loadAndStartUp(parts: StartUpParts): Work {
  yield* parts.settings.load(parts.programmes);
  yield 0;
  yield* startUp(parts);
  parts.console.releaseRequests();
}

/** Makes the set safe, and leaves word for the next start, before an uncaught error restarts the controller. */
export function stopForBug({ fitting, log }: Pick<StartUpParts, "fitting" | "log">, error: unknown): void {
  try {
    fitting.current?.power.cutOff();
  } finally {
    if (log.counter("restarts") < RESTARTS_TO_LOG) {
      log.note("error", String(error));
      log.saveBeforeStopping();
    }
  }
}

freezeGenerators(reviewRestart, heartbeat, startUp, loadAndStartUp);
