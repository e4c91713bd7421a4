/** Whether the set was on when the mains went, as kept in flash. */
import type { Settings } from "../settings/settings.js";

export function keepPowerState(settings: Settings, on: boolean): void {
  if (on === wasOn(settings)) return;
  settings.user.set(["wasOn"], on || undefined);
  settings.saveSoon(settings.user);
  settings.saveDueNow();
}

export function wasOn(settings: Settings): boolean {
  return settings.user.root.wasOn === true;
}

/** However the set has come to be in standby, a reset must leave it there. */
export function forgetPowerState(settings: Settings): void {
  keepPowerState(settings, false);
}
