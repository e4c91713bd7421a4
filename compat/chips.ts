import { BusChip as CurrentBusChip } from "../chips/bus-chip.js";
import { prepareChip } from "../chips/catalogue/processors.js";
import type { Chip, ChipBus, ChipParts, FieldOverrides } from "../chips/chip.js";
import type { Driver } from "../chips/driver.js";
import { type Layout, layOut } from "../chips/layout.js";
import type { RegisterMap } from "../chips/register-map.js";
import { overrideMapInSteps } from "../chips/register-overrides.js";
import { finishNow } from "../modules/support/tasks.js";
import "./methods.js";
import { standIn } from "./stand-in.js";

export * from "../chips/catalogue/processors.js";
export type * from "../chips/chip.js";
export * from "../chips/register-overrides.js";
export * from "../chips/register-panel.js";

export class BusChip extends CurrentBusChip {
  constructor(
    driver: Driver,
    bus: ChipBus,
    overrides: FieldOverrides = {},
    layout: Layout = finishNow(layOut(driver, overrides)),
  ) {
    super(driver, bus, layout);
  }
}
standIn(BusChip);

export function checkFieldOverrides(name: string, overrides: FieldOverrides): void {
  finishNow(prepareChip(name, overrides));
}

export function openChip(name: string, bus: ChipBus, overrides?: FieldOverrides, parts?: ChipParts): Chip {
  return finishNow(prepareChip(name, overrides, undefined, parts))(bus);
}

export function overrideMap(map: RegisterMap, overrides: FieldOverrides): RegisterMap {
  return finishNow(overrideMapInSteps(map, overrides));
}
