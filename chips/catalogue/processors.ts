import { freezeGenerators } from "../../modules/support/freeze.js";
import { pickName } from "../../modules/support/suggest.js";
import { finishNow, type Work } from "../../modules/support/tasks.js";
import { BusChip } from "../bus-chip.js";
import type { Chip, ChipBus, ChipInfo, FieldOverrides } from "../chip.js";
import { overrideControls } from "../control-overrides.js";
import type { Driver } from "../driver.js";
import { LA76850 } from "../la76850/driver.js";
import { layOut, type Layout } from "../layout.js";
import { M52300BSP } from "../m52300bsp/driver.js";
import { M52727SP } from "../m52727sp/driver.js";
import { M52779SP } from "../m52779sp/driver.js";

/** All answer at one address with maps that conflict, so a chip is named by the profile, never detected. */
export const DRIVERS: readonly Driver[] = Object.freeze([M52779SP, M52727SP, M52300BSP, LA76850]);

export const CHIP_NAMES: readonly string[] = Object.freeze(DRIVERS.map((driver) => driver.name));

// eslint-disable-next-line no-restricted-syntax -- it runs in the linker, where no turn is held up
const PLAIN_LAYOUTS: readonly Layout[] = Object.freeze(DRIVERS.map((driver) => finishNow(layOut(driver))));

export function driverOf(name: string, overrides: FieldOverrides = {}): Driver {
  return overrideControls(DRIVERS[CHIP_NAMES.indexOf(pickName("chip", name, CHIP_NAMES))], overrides);
}

export function chipInfo(name: string, overrides?: FieldOverrides): ChipInfo {
  return driverOf(name, overrides);
}

export type ChipOpener = (bus: ChipBus) => Chip;

/** Does the slow part of opening a chip. Overrides that cannot be applied are refused, by the name of the field. */
export function* prepareChip(
  name: string,
  overrides: FieldOverrides = {},
  address?: number,
): Work<ChipOpener> {
  const driver = driverOf(name, overrides);
  const isPlain = Object.keys(overrides).length === 0;
  const layout = isPlain ? PLAIN_LAYOUTS[DRIVERS.indexOf(driver)] : yield* layOut(driver, overrides);
  const addressed = address ? { ...layout, map: { ...layout.map, address } } : layout;
  return (bus) => new BusChip(driver, bus, addressed);
}

freezeGenerators(prepareChip);
