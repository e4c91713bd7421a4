import { createRequire } from "node:module";
import { CHIP_NAMES } from "../../chips/catalogue/processors.js";
import type { JsonObject } from "../../modules/support/json-reader.js";
import { pickName } from "../../modules/support/suggest.js";
import { type SimulatedBoard, simulatedBoard } from "./board.js";

export const DEFAULT_CHIP = CHIP_NAMES[0];

export function referenceProfile(chip: string): JsonObject {
  const name = pickName("chip", chip, CHIP_NAMES);
  return structuredClone(createRequire(import.meta.url)(`../../boards/${name}.json`) as JsonObject);
}

export function referenceBoard(chip: string): SimulatedBoard {
  return simulatedBoard(chip, referenceProfile(chip));
}
