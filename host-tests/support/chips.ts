import { chipInfo, prepareChip } from "../../chips/catalogue/processors.js";
import type { Chip, ChipBus, FieldOverrides } from "../../chips/chip.js";
import { finishNow } from "../../modules/support/tasks.js";

export function openChip(name: string, bus: ChipBus, overrides?: FieldOverrides): Chip {
  const parts = { crystals: chipInfo(name).crystalChoices?.[0] };
  return finishNow(prepareChip(name, overrides, undefined, parts))(bus);
}

export const boot = (chip: Chip): boolean => finishNow(chip.bootInSteps());

/** What a start leaves in each register. */
export function bootBytes(name: string, overrides?: FieldOverrides): Map<number, number> {
  const written = new Map();
  boot(
    openChip(
      name,
      { write: (_, [register, byte]) => written.set(register, byte), read: () => false },
      overrides,
    ),
  );
  return written;
}
