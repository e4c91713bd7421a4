/** How dim the picture is held while the raster is collapsed. */
import type { Setting } from "../controls/preferences.js";
import { deepFreeze } from "../support/freeze.js";

export const CUT_OFFS = deepFreeze(["cut-off-red", "cut-off-green", "cut-off-blue"]);

/** A line takes the whole picture's beam on a five-hundredth of its area. */
const CEILINGS: Readonly<Record<string, number>> = Object.freeze({ contrast: 0, brightness: 24 });

/** The controls that lift a gun's black level, as brightness lifts all three. */
export const BLACK_LEVELS: readonly string[] = deepFreeze([...CUT_OFFS, "sub-brightness"]);

/**
 * The most that a control may be on the line, even below a profile's limits. A black level may rise by a quarter of
 * its range from `start`, at which the screen control was set.
 */
export function serviceLineCeiling({ name, max, initial }: Setting, start = initial): number {
  return BLACK_LEVELS.includes(name) ? Math.min(start, initial) + (max >> 2) : (CEILINGS[name] ?? max);
}
