// The places on one profile where the screen's edge may be, each with how far it is doubted.
import type { LineEnd } from "./line-ends.js";
import { median, type Point, range } from "./numbers.js";
import type { Profile, Strip } from "./strip.js";

/** A place on one profile where the edge may be. */
export interface Mark {
  readonly out: number;
  readonly slackCells: number;
  readonly doubt: number;
  readonly contrast: number;
}

/** A change of brightness on a profile, outwards. */
interface Step {
  readonly out: number;
  readonly change: number;
}

type Surface = "glass" | "bezel" | "unknown";

/** A step that is this much fainter than the one where the lines end is more likely part of the bezel. */
const MOULDING_SHARE = 0.18;
const FEWEST_BEZEL_LEVELS = 4;
export const MOST_MARKS = 6;

/** The least change that is neither noise nor the shading of a surface. */
function leastStep(strip: Strip, samples: number, level: number): number {
  return Math.max(1.2, 0.025 * level, 4 * strip.noise * Math.sqrt(2 / samples));
}

/** Any level under `darkBezel` is the bezel's. */
function stepsBeyond(
  strip: Strip,
  { levels }: Profile,
  from: number,
  lastLine: number,
  darkBezel: number,
): Step[] {
  const width = Math.max(4, Math.round(2 * strip.line.blurCells * strip.samplesPerCell));
  const seen = Array.from(levels, (_, at) => {
    let total = 0;
    for (let offset = 1; offset <= width; offset++) total += levels[at + offset] - levels[at - offset];
    return total / width;
  });
  // A line fades alike on both sides, so its inner flank shows how much of a change on the outer one is its own.
  const line = strip.sampleOf(lastLine);
  const flankAt = (at: number): number =>
    at > line && at - line < strip.samplesPerCell / 2 && seen[at] < 0 ? Math.max(0, seen[2 * line - at]) : 0;
  // A dot can spoil the inner flank, so it is taken off only where the fall ends on the bezel.
  const isFallToBezel = (at: number): boolean => levels[at + width] < darkBezel;
  const cleared = seen.map((change, at) => (change < 0 ? Math.min(0, change + flankAt(at)) : change));
  return range(strip.sampleOf(from), levels.length - 1).flatMap((at): Step[] => {
    const [changes, flankDoubt] = isFallToBezel(at) ? [cleared, 0.5] : [seen, 1.5];
    const size = Math.abs(changes[at]);
    if (!(size > leastStep(strip, width, levels[at]) + flankDoubt * flankAt(at))) return [];
    const rivals = changes.slice(at - width, at + width + 1);
    const isPeak = rivals.every((rival) => rival * changes[at] <= size * size);
    return isPeak ? [{ out: strip.outOf(at), change: changes[at] }] : [];
  });
}

/**
 * The doubt in the edge being where the lines end, and in its being further out. Unlit glass is never lighter
 * than the picture's black, but it may be darker.
 */
function doubtsAt(end: LineEnd, change: number, beyond: Surface): Point {
  if (end.kind === "open") return change === 0 ? [0.15, 0.45] : [0, 0.65];
  if (change === 0 || beyond === "glass") return [0.6, 0];
  return change > 0 || beyond === "bezel" ? [0, 0.5] : [0.1, 0.15];
}

/** The brightness on both sides of a line's end, `clear` cells from it. */
function aroundEnd(
  strip: Strip,
  profile: Profile,
  { kind, out }: LineEnd,
): Record<"clear" | "inside" | "beyond", number> {
  const sample = 1 / strip.samplesPerCell;
  const clear = kind === "line" ? strip.line.glareCells : 2 * strip.line.blurCells + 2 * sample;
  return {
    clear,
    inside: strip.levelBetween(profile, out - clear - 3 * sample, out - clear),
    beyond: strip.levelBetween(profile, out + clear, out + clear + 3 * sample),
  };
}

/** What lies beyond a line that is cut short can only be the bezel. NaN if too few are. */
export function bezelLevel(strips: readonly Strip[], allEnds: readonly (readonly LineEnd[])[]): number {
  const levels = strips.flatMap((strip, index) =>
    // The first and last lines may end in a rounded corner, where the glass beside them goes on.
    strip.profiles.slice(2, -2).flatMap((profile) => {
      const end = allEnds[index].find(({ along }) => along === Math.round(profile.along));
      return end?.kind === "open" ? aroundEnd(strip, profile, end).beyond : [];
    }),
  );
  return levels.length >= FEWEST_BEZEL_LEVELS ? median(levels) : NaN;
}

/** How far a level may be from a dark bezel's, and still be taken for it. */
function bezelTolerance(inside: number, bezel: number): number {
  return Math.min(0.35 * (inside - bezel), 3 + 0.25 * bezel);
}

/**
 * `black` is the next cell inwards, which shows the glass where the outer cells are coloured. `next` is the level
 * after the first step beyond.
 */
function surfaceOf(
  beyond: number,
  { inside, black, bezel, next }: Record<"inside" | "black" | "bezel" | "next", number>,
): Surface {
  if (beyond >= inside) return "unknown";
  const tolerance = bezelTolerance(inside, bezel);
  if (Math.abs(beyond - bezel) < tolerance) return "bezel";
  if (beyond - bezel > 1.5 * tolerance && Math.abs(next - bezel) < tolerance) return "glass";
  const isAsBlack = Math.abs(beyond - black) < Math.min(0.25 * (inside - black), 4 + 0.2 * black);
  return isAsBlack || (beyond < 0.55 * bezel && bezel > inside) ? "glass" : "unknown";
}

export function marksOn(strip: Strip, profile: Profile, end: LineEnd, bezel: number): Mark[] {
  const { glareCells, blurCells } = strip.line;
  const sample = 1 / strip.samplesPerCell;
  const { clear, inside, beyond } = aroundEnd(strip, profile, end);
  const change = beyond - inside;
  const black = aroundEnd(strip, profile, { ...end, out: end.out - 1 }).inside;
  const glow = end.kind === "line" ? 0.01 * strip.line.levelAt(0) : 0;
  const darkBezel = bezel + bezelTolerance(inside, bezel);
  const steps = stepsBeyond(strip, profile, end.out + clear, Math.round(end.out), darkBezel).slice(
    0,
    MOST_MARKS,
  );
  const surface = surfaceOf(beyond, { inside, black, bezel, next: beyond + (steps[0]?.change ?? NaN) });
  const slackCells = 2 * sample + blurCells / 2;
  // A narrow strip of glass ends right where `beyond` is read. The change is then that step's, and not the line's.
  const isNextStep = steps.some(
    (step) =>
      end.kind === "line" &&
      step.out < end.out + clear + 3 * sample + 2 * blurCells &&
      step.change / change > 0.6,
  );
  const isChanged = !isNextStep && Math.abs(change) > leastStep(strip, 4, inside) + glow;
  const [here, further] = doubtsAt(end, isChanged ? change : 0, surface);
  return [
    {
      out: end.out,
      slackCells: end.kind === "line" ? glareCells : slackCells,
      doubt: here,
      contrast: Math.abs(change),
    },
    ...steps.map(({ out, change: stepChange }, index) => {
      const contrast = Math.abs(stepChange);
      // A faint step on the way is more likely a blemish than a strong one is.
      const passed = steps
        .slice(0, index)
        .reduce((total, earlier) => total + 0.15 + 0.2 * Math.min(1, Math.abs(earlier.change) / contrast), 0);
      const isMoulding = contrast < MOULDING_SHARE * Math.abs(change);
      return { out, slackCells, contrast, doubt: Math.min(0.75, further + passed + (isMoulding ? 0.3 : 0)) };
    }),
  ];
}
