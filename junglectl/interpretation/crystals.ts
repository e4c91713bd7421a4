/** The original controller knew which crystals its chip has, and a profile that names others gives a wrong line rate. */
import type { ChipParts } from "../../chips/chip.js";
import type { Evidence } from "./evidence.js";
import { crystalFields } from "./modes.js";

export function checkCrystals(
  { driver, registers }: Evidence,
  { crystals }: ChipParts,
): { notes: string[]; contradictions: string[] } {
  const shown = (driver.crystalChoices ?? [])
    .filter((choice) =>
      crystalFields(driver, choice).every(([name, value]) => registers.settledField(name) === value),
    )
    .map((choice) => `[${choice.join(", ")}]`);
  if (shown.length === 0) return { notes: [], contradictions: [] };
  const told = `The original controller told the chip that its crystals are ${shown.join(" or ")} MHz`;
  const named = crystals && `[${crystals.join(", ")}]`;
  return !named || shown.includes(named)
    ? { notes: [`${told}.`], contradictions: [] }
    : {
        notes: [],
        contradictions: [
          `${told}, and the profile says ${named}: wrong crystals can destroy the line stage.`,
        ],
      };
}
