/** Which fields a hand may not touch. It is found by asking the driver, so a new chip needs no list. */
import type { Mode } from "./chip.js";
import type { Driver, SetField } from "./driver.js";

type Settings = Map<string, number>;

export interface Lock {
  readonly reason: string;
  /** A blanking or muting switch may still be forced to this, its safe value. */
  readonly safeValue?: number;
}

function record(write: (set: SetField) => void): Settings {
  const settings: Settings = new Map();
  write((name, value) => void settings.set(name, Number(value)));
  return settings;
}

function differences(from: Settings, to: Settings): Settings {
  return new Map([...to].filter(([name, value]) => from.get(name) !== value));
}

function protection(driver: Driver, blank: boolean, mute: boolean): Settings {
  return record((set) => driver.protect(set, { blank, mute, lineDrive: true }));
}

export function mutingFields(driver: Driver): string[] {
  return [...differences(protection(driver, false, false), protection(driver, false, true)).keys()];
}

export function findLocks(driver: Driver, mode: Readonly<Mode>): Map<string, Lock> {
  const locks = new Map<string, Lock>();
  const open = protection(driver, false, false);
  const safe = differences(open, protection(driver, true, true));
  const composed = (serviceLine: boolean): Settings =>
    record((set) => driver.compose(set, { ...mode, serviceLine }));
  for (const [name, kind] of Object.entries(driver.idleSwitches ?? {})) {
    if (kind === "test")
      locks.set(name, { reason: "is a factory test, which can defeat the blanking or the scan" });
  }
  for (const name of differences(composed(false), composed(true)).keys()) {
    locks.set(name, { reason: "collapses the raster, which only a procedure that dims it first may do" });
  }
  for (const name of [...open.keys(), ...(driver.enables ?? [])]) {
    locks.set(name, { reason: "belongs to the power sequence", safeValue: safe.get(name) });
  }
  return locks;
}
