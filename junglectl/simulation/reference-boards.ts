import { createRequire } from "node:module";
import { CHIP_NAMES, chipInfo } from "../../chips/catalogue.js";
import type { JsonObject } from "../../modules/support/json-reader.js";
import { pickName } from "../../modules/support/suggest.js";
import { type ChipName, REFERENCE_CHASSIS } from "../../simulator/chassis.js";
import type { RigOptions } from "./rig.js";

export const DEFAULT_CHIP = CHIP_NAMES[0];

export function referenceProfile(chip: string): JsonObject {
  const name = pickName("chip", chip, CHIP_NAMES);
  return structuredClone(createRequire(import.meta.url)(`../../boards/${name}.json`) as JsonObject);
}

/** A chip's reference chassis with its profile. No tube is at stake here, so an inferred layout is accepted. */
export function referenceBoard(chip: string): Required<Pick<RigOptions, "chassis" | "profile">> {
  const { name, abilities } = chipInfo(chip);
  const profile = referenceProfile(name);
  if (abilities.inferredLayout) profile.acceptInferredLayout = true;
  return { chassis: REFERENCE_CHASSIS[name as ChipName], profile };
}
