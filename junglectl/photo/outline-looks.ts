// What an outline must look like all the way round, which no one side can show. Costs are in squared standard deviations.
import { HALF_HEIGHT, type View } from "./camera.js";
import type { EdgeCandidate } from "./edge-candidates.js";
import { median, range, sum } from "./numbers.js";
import type { Survey } from "./outline.js";
import { lighterBy, type Shade, tintApart } from "./shade.js";

const PARTS_PER_SIDE = 3;
/** How far the brightness and the colour tend to change from one part to the next. */
const SHADING = 0.1;
const TINTING = 0.05;
// The most that one seam, or one line's end in a corner, can cost.
const SEAM_COST = 5;
const CORNER_COST = 2;
/** In half widths. A tube's corners are not quite arcs. */
const CORNER_DEVIATION = 0.006;
const CORNER_RADII = range(0.025, 0.3, 0.005);

function medianOf(shades: readonly (Shade | undefined)[]): Shade[] {
  const seen = shades.filter((shade) => shade !== undefined);
  return seen.length < 2 ? [] : [[0, 1, 2].map((channel) => median(seen.map((shade) => shade[channel])))];
}

/** What the bezel and the unlit glass look like along one side, if a candidate is its edge. */
export interface Looks {
  readonly bezel: readonly Shade[];
  readonly glass: readonly Shade[];
}

export function looksOf({ marks }: EdgeCandidate): Looks {
  const length = marks.length / PARTS_PER_SIDE;
  const parts = range(0, PARTS_PER_SIDE - 1).map((part) => marks.slice(part * length, (part + 1) * length));
  return {
    bezel: parts.flatMap((part) => medianOf(part.map((mark) => mark?.outside))),
    glass: medianOf(marks.map((mark) => mark?.unlit)),
  };
}

function costAround(shades: readonly Shade[]): number {
  const costs = shades.map((shade, index) => {
    const next = shades[(index + 1) % shades.length];
    const unlikeness = (lighterBy(shade, next) / SHADING) ** 2 + (tintApart(shade, next) / TINTING) ** 2;
    return SEAM_COST * (1 - Math.exp(-unlikeness / SEAM_COST)) || 0;
  });
  return sum(costs);
}

/** A surface changes slowly on the way round. The glass counts for less, as it mirrors the room. */
export function seamCost([left, right, top, bottom]: readonly Looks[]): number {
  const [bezel, glass] = (["bezel", "glass"] as const).map((surface) =>
    costAround(
      [top[surface], right[surface], [...bottom[surface]].reverse(), [...left[surface]].reverse()].flat(),
    ),
  );
  return bezel + glass / 4;
}

/** The four corners are rounded alike. Lines that stop near one are cut by it, and no line shows beyond it. */
export function cornerCost(view: View, surveys: readonly Survey[]): number {
  const ends = surveys.flatMap(({ strip, ends, span }) =>
    ends
      .filter(({ along, kind }) => kind !== "photo" && (along < span[0] || along > span[1]))
      .map(({ along, out, kind }) => ({ kind, place: view.toScreen(strip.toPhoto(along, out)) })),
  );
  const costs = CORNER_RADII.map((radius) =>
    sum(
      ends.map(({ kind, place: [x, y] }) => {
        const past = [Math.abs(x) - 1 + radius, Math.abs(y) - HALF_HEIGHT + radius];
        const outside = (Math.min(...past) > 0 ? Math.hypot(...past) : Math.max(...past)) - radius;
        const miss = kind === "open" ? outside : Math.max(0, outside);
        return Math.min(CORNER_COST, (miss / CORNER_DEVIATION) ** 2 / 2);
      }),
    ),
  );
  return Math.min(...costs);
}
