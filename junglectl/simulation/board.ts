/** What the command line and the page build a simulated set from. It uses nothing of Node. */
import { chipInfo } from "../../chips/catalogue/processors.js";
import type { JsonObject } from "../../modules/support/json-reader.js";
import { type ChipName, REFERENCE_CHASSIS } from "../../simulator/chassis.js";
import type { RigOptions } from "./rig.js";

export const MAX_SEED = 2 ** 32 - 1;

export type SimulatedBoard = Required<Pick<RigOptions, "chassis" | "profile">>;

/** A chip's reference chassis with a profile. No tube is at stake here, so an inferred layout is accepted. */
export function simulatedBoard(chip: string, profile: JsonObject): SimulatedBoard {
  const { name, abilities } = chipInfo(chip);
  const consent = abilities.inferredLayout ? { acceptInferredLayout: true } : {};
  return { chassis: REFERENCE_CHASSIS[name as ChipName], profile: { ...profile, ...consent } };
}
