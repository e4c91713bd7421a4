/** Whether the set comes on by itself. A reset of the ESP32, as by opening its serial port, looks like the mains returning. */
import type { Clock } from "../hardware/ports.js";
import type { FaultLog } from "../power/fault-log.js";
import type { FaultName } from "../power/faults.js";
import { inRestartLoop, isUnsteady, RESTARTS_TO_GIVE_UP } from "../power/problem.js";
import { forgetPowerState, wasOn } from "../power/was-on.js";
import { RECORD, type Settings } from "../settings/settings.js";
import { SLOW_BEAT_MS } from "../support/beat.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Work } from "../support/tasks.js";
import type { Sources } from "../viewing/sources.js";
import type { SwitchParts } from "./switching.js";

/** Running this long shows that the supply holds. */
export const STEADY_MS = 60_000;
/** A controller that outlives a trip by this long is not losing the mains. */
export const OUTLIVES_MAINS_MS = 3000;
/** A supply that gives way each time that the relay closes must not be tried for ever. */
const MAX_RETRIES = 3;

export interface MainsReturnParts extends SwitchParts {
  readonly sources: Sources;
}

export interface SteadySupplyParts {
  readonly fitting: { readonly current: MainsReturnParts | null; retry(): Work };
  readonly hardware: { readonly clock: Clock };
  readonly log: FaultLog;
}

/** Release 0.1.0 came on at every return of the mains unless told otherwise, and its sets go on doing so. */
export function keepReleasedDefault(settings: Settings, log: FaultLog, maySave: boolean): void {
  if (log.flag("migrated")) return;
  const path = ["controls", "mains-return"];
  if (!settings.lostKeys.includes(RECORD.log)) settings.user.set(path, settings.user.get(path) ?? "on");
  if (!maySave) return;
  log.setFlag("migrated", true);
  settings.saveSoon(settings.user);
  settings.saveSoon(settings.log);
}

export function followMainsReturn({ controls, log, power, settings, sources }: MainsReturnParts): void {
  const wish = controls.preference("mains-return");
  const input = controls.preference("mains-input") as string;
  if (input !== "last") sources.last = { ...sources.last, input };
  if (isUnsteady(log)) return;
  const wanted = wish === "on" || (wish === "last" && wasOn(settings));
  // After a trip, or with a new profile, it waits for a person, even across a power cut.
  if (wanted && log.counter("trips") === 0 && !inRestartLoop(log) && !log.flag("untried")) power.turnOn();
  else forgetPowerState(settings);
}

function* untilUpFor(clock: Clock, upMs: number): Work {
  while (clock.nowMs() < upMs) yield SLOW_BEAT_MS;
}

/** A chore for the first two minutes. It ends the count of quick starts, and does what an unsteady supply has put off. */
export function* awaitSteadySupply(
  { fitting, hardware, log }: SteadySupplyParts,
  mainsReturned: boolean,
): Work {
  const wasPutOff = mainsReturned && isUnsteady(log);
  yield* untilUpFor(hardware.clock, STEADY_MS);
  const { current } = fitting;
  const isDue = wasPutOff && isUnsteady(log) && !current?.power.starts;
  log.setCounter("starts", 0);
  if (isDue) {
    if (log.flag("sagged") && !current?.power.latched) log.setCounter("trips", 0);
    log.setFlag("sagged", false);
    log.setCounter("retries", log.counter("retries") + 1);
    if (log.counter("retries") > MAX_RETRIES) log.setCounter("restarts", RESTARTS_TO_GIVE_UP);
  }
  log.save();
  if (isDue && !inRestartLoop(log)) yield* fitting.retry();
  if (isDue && fitting.current) followMainsReturn(fitting.current);
  if (log.counter("retries") === 0) return;
  yield* untilUpFor(hardware.clock, 2 * STEADY_MS);
  log.setCounter("retries", 0);
  log.save();
}

/** As the mains goes, the set's supply or its bus fails first. If the controller lives on, the set stays off. */
export function* outliveTrip({ log, power, settings }: SwitchParts, fault: FaultName): Work {
  const { starts } = power;
  yield fault === "supplyFailure" ? STEADY_MS : OUTLIVES_MAINS_MS;
  if (power.starts !== starts) return;
  log.keepFlag("sagged", false);
  forgetPowerState(settings);
}

freezeGenerators(untilUpFor, awaitSteadySupply, outliveTrip);
