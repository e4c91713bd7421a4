import { COLOUR_SYSTEMS, type ColourSystem } from "../../chips/signal.js";
import { runTogether } from "../support/characters.js";
import { deepFreeze } from "../support/freeze.js";

/** What people call the systems. The field rate that a name implies is found by itself. */
const COMMON_NAMES = deepFreeze<[string, ColourSystem][]>([
  ["PAL", "PAL-4.43"],
  ["PAL-60", "PAL-4.43"],
  ["PAL-M", "PAL-3.58"],
  ["PAL-N", "PAL-3.58"],
  ["NTSC", "NTSC-3.58"],
  ["NTSC-M", "NTSC-3.58"],
]);

function bare(name: string): string {
  return runTogether(name).replace(" ", "").replace(".", "").toUpperCase();
}

/** By its own name or a common one, in any letter case and with or without the hyphen. */
export function systemNamed(typed: string): ColourSystem | undefined {
  const wanted = bare(typed);
  return (
    COLOUR_SYSTEMS.find((name) => bare(name) === wanted) ??
    COMMON_NAMES.find(([name]) => bare(name) === wanted)?.[1]
  );
}
