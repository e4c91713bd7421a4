import { pickName } from "../modules/support/suggest.js";
import { BusChip } from "./bus-chip.js";
import type { Chip, ChipBus, ChipInfo, FieldOverrides } from "./chip.js";
import type { Driver } from "./driver.js";
import { LA76850 } from "./la76850/driver.js";
import { M52300BSP } from "./m52300bsp/driver.js";
import { M52727SP } from "./m52727sp/driver.js";
import { M52779SP } from "./m52779sp/driver.js";
import { overrideMap } from "./register-overrides.js";

/** All answer at one address with maps that conflict, so a chip is named by the profile, never detected. */
export const DRIVERS: readonly Driver[] = Object.freeze([M52779SP, M52727SP, M52300BSP, LA76850]);

export const CHIP_NAMES: readonly string[] = Object.freeze(DRIVERS.map((driver) => driver.name));

function driverOf(name: string): Driver {
  return DRIVERS[CHIP_NAMES.indexOf(pickName("chip", name, CHIP_NAMES))];
}

export function chipInfo(name: string): ChipInfo {
  return driverOf(name);
}

/** Throws a refusal that names the field, if the overrides cannot be applied. */
export function checkFieldOverrides(name: string, overrides: FieldOverrides): void {
  overrideMap(driverOf(name).map, overrides);
}

export function openChip(name: string, bus: ChipBus, overrides?: FieldOverrides): Chip {
  return new BusChip(driverOf(name), bus, overrides);
}
