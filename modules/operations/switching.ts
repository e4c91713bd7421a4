/** Switching the set on and off, as the owner does and as the owner has asked for when the mains comes back. */
import type { Controls } from "../controls/controls.js";
import type { FaultLog } from "../power/fault-log.js";
import type { Power } from "../power/power.js";
import { inRestartLoop } from "../power/problem.js";
import type { Settings } from "../settings/settings.js";
import type { Work } from "../support/tasks.js";
import type { Sources } from "../viewing/sources.js";

export interface SwitchParts {
  readonly controls: Controls;
  readonly log: FaultLog;
  readonly power: Power;
  readonly settings: Settings;
}

export function switchOn(parts: SwitchParts): void {
  const { power, log } = parts;
  power.turnOn();
  if (inRestartLoop(log)) {
    log.setCounter("restarts", 0);
    log.save();
  }
  rememberPowerState(parts, true);
}

export function switchOff(parts: SwitchParts): void {
  rememberPowerState(parts, false);
  parts.power.turnOff();
}

/** Lets a set that has tripped too often be switched on again. */
export function releaseLatch({ log, power, settings }: SwitchParts): Work {
  log.setCounter("trips", 0);
  if (power.state === "protect") power.turnOff();
  return settings.save(settings.log);
}

/** Only where the owner wants the last state back is it worth a write. */
export function rememberPowerState(
  { controls, settings }: Pick<SwitchParts, "controls" | "settings">,
  on: boolean,
): void {
  if (controls.preference("mains-return") !== "last") return;
  settings.user.set(["wasOn"], on);
  settings.saveSoon(settings.user);
  settings.saveDueNow();
}

export interface MainsReturnParts extends SwitchParts {
  readonly sources: Sources;
}

export function followMainsReturn({ controls, log, power, settings, sources }: MainsReturnParts): void {
  const wish = controls.preference("mains-return");
  const input = controls.preference("mains-input") as string;
  if (input !== "last") sources.last = { ...sources.last, input };
  const wanted = wish === "on" || (wish === "last" && settings.user.get(["wasOn"]) === true);
  // After a trip, or with a new profile, it waits for a person, even across a power cut.
  if (wanted && log.counter("trips") === 0 && !inRestartLoop(log) && !log.flag("untried")) power.turnOn();
}
