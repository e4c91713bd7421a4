/** The ends of a control's range that can harm a tube. Controls with one job have one name on every chip. */
import type { Control } from "../../chips/chip.js";

type Ends = Readonly<{ low?: string; high?: string }>;

const BLACK_LEVEL: Ends = { high: "drives the beam hard even in black" };
const OFF_CENTRE = "keeps a direct current in the yoke";

const DANGEROUS_ENDS: Readonly<Partial<Record<string, Ends>>> = {
  "cut-off-red": BLACK_LEVEL,
  "cut-off-green": BLACK_LEVEL,
  "cut-off-blue": BLACK_LEVEL,
  "sub-brightness": BLACK_LEVEL,
  "v-size": { low: "packs the beam into a band", high: "overloads the vertical stage" },
  "v-position": { low: OFF_CENTRE, high: OFF_CENTRE },
};

/** A sentence on the value, if it lies at such an end and far from the default. */
export function dangerOf({ name, max, initial }: Control, value: number): string | undefined {
  const ends = DANGEROUS_ENDS[name];
  // Geometry has tolerances to make up for, so a sound set can come closer to an end.
  const margin = max / (ends === BLACK_LEVEL ? 8 : 16);
  if (Math.abs(value - initial) < max / 4) return undefined;
  const harm = value <= margin ? ends?.low : value >= max - margin ? ends?.high : undefined;
  return (
    harm &&
    `${name} is ${value} of ${max}, far from the usual ${initial}: that end is dangerous, as it ${harm}.`
  );
}
