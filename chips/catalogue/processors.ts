import { freezeGenerators } from "../../modules/support/freeze.js";
import { wrongUse } from "../../modules/support/refusal.js";
import { pickName } from "../../modules/support/suggest.js";
import { finishNow, type Work } from "../../modules/support/tasks.js";
import { BusChip } from "../bus-chip.js";
import type { Chip, ChipBus, ChipInfo, ChipParts, FieldOverrides } from "../chip.js";
import { overrideControls } from "../control-overrides.js";
import type { Driver } from "../driver.js";
import { LA76850 } from "../la76850/driver.js";
import { layOut, type Layout } from "../layout.js";
import { M52300BSP } from "../m52300bsp/driver.js";
import { M52727SP } from "../m52727sp/driver.js";
import { M52779SP } from "../m52779sp/driver.js";
import { SequencedChip } from "../sequenced-chip.js";
import { TDA8366 } from "../tda8366/driver.js";
import { TDA8376 } from "../tda8376/driver.js";

/** Chips share addresses and have maps that conflict, so a chip is named by the profile, never detected. */
export const DRIVERS: readonly Driver[] = Object.freeze([
  M52779SP,
  M52727SP,
  M52300BSP,
  LA76850,
  TDA8376,
  TDA8366,
]);

export const CHIP_NAMES: readonly string[] = Object.freeze(DRIVERS.map((driver) => driver.name));

/** Every version of every chip. */
export const VERSIONS: readonly Driver[] = Object.freeze(
  DRIVERS.flatMap((driver) => [driver, ...(driver.variants ?? [])]),
);

// eslint-disable-next-line no-restricted-syntax -- it runs in the linker, where no turn is held up
const PLAIN_LAYOUTS: readonly Layout[] = Object.freeze(VERSIONS.map((driver) => finishNow(layOut(driver))));

export function driverOf(name: string, overrides: FieldOverrides = {}, parts: ChipParts = {}): Driver {
  const usual = DRIVERS[CHIP_NAMES.indexOf(pickName("chip", name, CHIP_NAMES))];
  const version = usual.variants?.find(({ variant }) => variant === parts.variant) ?? usual;
  const driver = overrideControls(version, overrides);
  const abilities = parts.crystals && driver.abilitiesWith?.(parts);
  return abilities ? { ...driver, abilities: { ...driver.abilities, ...abilities } } : driver;
}

export function chipInfo(name: string, overrides?: FieldOverrides, parts?: ChipParts): ChipInfo {
  return driverOf(name, overrides, parts);
}

export type ChipOpener = (bus: ChipBus) => Chip;

/** Does the slow part of opening a chip. Overrides that cannot be applied are refused, by the name of the field. */
export function* prepareChip(
  name: string,
  overrides: FieldOverrides = {},
  address?: number,
  parts: ChipParts = {},
): Work<ChipOpener> {
  const driver = driverOf(name, overrides, parts);
  const isPlain = Object.keys(overrides).length === 0;
  const layout = isPlain
    ? PLAIN_LAYOUTS.find(({ map }) => map === driver.map)!
    : yield* layOut(driver, overrides);
  const addressed = address ? { ...layout, map: { ...layout.map, address } } : layout;
  return (bus) => {
    if (driver.crystalChoices && !parts.crystals)
      throw wrongUse(`the ${driver.name} must be told its crystals, since its line rate depends on them`);
    return new (driver.sequence ? SequencedChip : BusChip)(driver, bus, addressed, parts);
  };
}

freezeGenerators(prepareChip);
