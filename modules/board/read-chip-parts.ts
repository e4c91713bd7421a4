import type { ChipInfo, ChipParts } from "../../chips/chip.js";
import type { JsonReader } from "../support/json-reader.js";

/** Within this, a crystal's frequency as it is printed on its can is one of the chip's. */
const SAME_CRYSTAL_MHZ = 0.005;
/** PAL-N's crystal is so near the other two of 3.58 MHz that only its own figure names it. */
const NEAR_MHZ = 0.001;

function readCrystals(field: JsonReader, choices: readonly (readonly number[])[]): readonly number[] {
  const listed = choices.map((choice) => `[${choice.join(", ")}]`).join(", ");
  if (!field.present)
    throw field.error(`missing; the line rate depends on them, so give those fitted, in MHz: ${listed}`);
  const known = choices.flat();
  const given = field.list(1, 2).map((item) => {
    const mhz = item.number(3, 5);
    const within = (distance: number): number | undefined =>
      known.find((other) => Math.abs(other - mhz) < distance);
    return within(NEAR_MHZ) ?? within(SAME_CRYSTAL_MHZ) ?? mhz;
  });
  const matching = (order: readonly number[]): readonly number[] | undefined =>
    choices.find((choice) => choice.join() === order.join());
  // Crystals of two kinds have a pin each, so their order says nothing.
  const crystals = matching(given) ?? matching(given.slice().reverse());
  if (!crystals) throw field.error(`the chip cannot use [${given.join(", ")}]; use ${listed}`);
  return crystals;
}

/** What a profile says of the chip's version and of the parts round it. Only some chips need to be told. */
export function readChipParts(root: JsonReader, chip: ChipInfo): ChipParts {
  const { name, variants, crystalChoices, abilities } = chip;
  const needs = { variant: variants, crystals: crystalChoices, verticalGuard: abilities.reportsFaults };
  for (const [key, isNeeded] of Object.entries(needs))
    if (!isNeeded && root.at(key).present) throw root.at(key).error(`the ${name} has no such choice`);
  const names = [name, ...(variants ?? []).map(({ variant }) => variant!)];
  return {
    ...(variants && { variant: root.at("variant").choice("variant", names, name) }),
    ...(crystalChoices && { crystals: readCrystals(root.at("crystals"), crystalChoices) }),
    ...(abilities.reportsFaults && { verticalGuard: root.at("verticalGuard").flag(true) }),
  };
}
