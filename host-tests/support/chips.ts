import { prepareChip } from "../../chips/catalogue/processors.js";
import type { Chip, ChipBus, FieldOverrides } from "../../chips/chip.js";
import { finishNow } from "../../modules/support/tasks.js";

export const openChip = (name: string, bus: ChipBus, overrides?: FieldOverrides): Chip =>
  finishNow(prepareChip(name, overrides))(bus);

export const boot = (chip: Chip): boolean => finishNow(chip.bootInSteps());
