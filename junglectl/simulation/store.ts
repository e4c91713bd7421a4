import { CHIP_NAMES } from "../../chips/catalogue/processors.js";
import type { Flash } from "../../modules/hardware/ports.js";
import { Document } from "../../modules/settings/document.js";
import { RECORD } from "../../modules/settings/settings.js";
import { Store } from "../../modules/settings/store.js";
import { Refusal } from "../../modules/support/refusal.js";
import { finishNow } from "../../modules/support/tasks.js";
import { type Chassis, type ChipName, REFERENCE_CHASSIS } from "../../simulator/chassis.js";
import { SimulatedFlash } from "../../simulator/flash.js";
import { readProfile } from "../link/profile.js";
import { wiredFrom } from "./wiring.js";

/** The records in a settings partition, as a set would find them at its start. */
export function loadStore(flash: Flash): Store {
  const store = new Store(flash);
  finishNow(store.load());
  return store;
}

/** The chassis that the stored profile describes. One that names a chip but is not valid gets that chip's reference. */
export function storedWiring(flash: Uint8Array): Chassis | undefined {
  const stored = new Document(RECORD.board);
  stored.decode(loadStore(new SimulatedFlash(flash)).read(RECORD.board));
  const chip = CHIP_NAMES.find((name) => name === String(stored.root.chip).toLowerCase());
  if (!chip) return undefined;
  try {
    return wiredFrom(readProfile(stored.root, "flash"));
  } catch (error) {
    if (error instanceof Refusal) return REFERENCE_CHASSIS[chip as ChipName];
    throw error;
  }
}
