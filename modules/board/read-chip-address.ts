import type { ChipInfo } from "../../chips/chip.js";
import type { JsonReader } from "../support/json-reader.js";

/** In seven bits, for a chip whose datasheet has lost it. */
export function readChipAddress(field: JsonReader, { name, abilities }: ChipInfo): number {
  if (!abilities.inferredLayout) throw field.error(`the address of the ${name} is documented`);
  const address = field.whole(0x08, 0x77);
  // The set's own memory holds the factory's alignment, which the first refresh would overwrite.
  if ((address & ~7) === 0x50 || (address & ~3) === 0x60)
    throw field.error(`${address} is the address of a memory or a tuner`);
  return address;
}
