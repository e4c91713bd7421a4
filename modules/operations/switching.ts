/** Switching the set on and off, as the owner does. */
import type { Controls } from "../controls/controls.js";
import type { FaultLog } from "../power/fault-log.js";
import type { Power } from "../power/power.js";
import { inRestartLoop } from "../power/problem.js";
import { forgetPowerState, keepPowerState } from "../power/was-on.js";
import type { Settings } from "../settings/settings.js";
import type { Work } from "../support/tasks.js";

export interface SwitchParts {
  readonly controls: Controls;
  readonly log: FaultLog;
  readonly power: Power;
  readonly settings: Settings;
}

/** Someone is there, so the set no longer waits to see whether its supply holds. */
function noteOwner(log: FaultLog): void {
  if (log.counter("starts") + log.counter("retries") === 0 && !log.flag("sagged")) return;
  log.setCounter("starts", 0);
  log.setCounter("retries", 0);
  log.setFlag("sagged", false);
  log.save();
}

export function switchOn(parts: SwitchParts): void {
  const { power, log } = parts;
  noteOwner(log);
  power.turnOn();
  if (inRestartLoop(log)) {
    log.setCounter("restarts", 0);
    log.save();
  }
  rememberPowerState(parts, true);
}

export function switchOff(parts: SwitchParts): void {
  parts.power.turnOff();
  forgetPowerState(parts.settings);
  noteOwner(parts.log);
}

/** Lets a set that has tripped too often be switched on again. */
export function releaseLatch({ log, power, settings }: SwitchParts): Work {
  log.setCounter("trips", 0);
  log.setFlag("sagged", false);
  if (power.state === "protect") power.turnOff();
  if (!power.supplied) forgetPowerState(settings);
  return settings.save(settings.log);
}

/** Only where the owner wants the last state back is it worth a write. */
export function rememberPowerState(
  { controls, settings }: Pick<SwitchParts, "controls" | "settings">,
  on: boolean,
): void {
  if (!on || controls.preference("mains-return") === "last") keepPowerState(settings, on);
}
