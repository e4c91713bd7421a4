// The curves on one side that could be the screen's edge. Others are the end of an underscanned picture, a
// reflection, a moulding of the bezel, or the cabinet's outline.
import { fitLinear } from "./least-squares.js";
import type { LineEnd } from "./line-ends.js";
import { lowestBy, mean, median, type Point, range } from "./numbers.js";
import type { Profile, Strip } from "./strip.js";

export type Curve = (along: number) => number;

export interface EdgeCandidate {
  readonly outAt: Curve;
  /** From 0, where all along it is the first thing past the picture, to 1, where nothing shows. */
  readonly doubt: number;
  /** The usual size of the change in brightness across it. */
  readonly contrast: number;
  readonly slackCells: number;
}

/** A place on one profile where the edge may be. */
interface Mark {
  readonly out: number;
  readonly slackCells: number;
  readonly doubt: number;
  readonly contrast: number;
}

type Surface = "glass" | "bezel" | "unknown";

interface Station {
  readonly along: number;
  readonly marks: readonly Mark[];
}

/** A step that is this much fainter than the one where the lines end is more likely part of the bezel. */
const MOULDING_SHARE = 0.18;
const FEWEST_BEZEL_LEVELS = 8;
const MOST_DOUBT = 0.85;
const MOST_CANDIDATES = 3;
const MOST_MARKS = 6;
const TRIALS = 500;
/** Against the grid, which may itself be turned and bent. */
const STEEPEST_SLOPE = 0.3;

/** The least change that is neither noise nor the shading of a surface. */
function leastStep(strip: Strip, samples: number, level: number): number {
  return Math.max(1.2, 0.025 * level, 4 * strip.noise * Math.sqrt(2 / samples));
}

function stepsBeyond(strip: Strip, { levels }: Profile, from: number, lastLine: number): Point[] {
  const width = Math.max(4, Math.round(2 * strip.line.blurCells * strip.samplesPerCell));
  const changes = Array.from(levels, (_, at) => {
    let total = 0;
    for (let offset = 1; offset <= width; offset++) total += levels[at + offset] - levels[at - offset];
    return total / width;
  });
  const line = strip.sampleOf(lastLine);
  return range(strip.sampleOf(from), levels.length - 1).flatMap((at): Point[] => {
    const size = Math.abs(changes[at]);
    // A line's halo fades alike on both sides of it.
    const halo =
      at - line < strip.samplesPerCell / 2 && changes[at] < 0 ? Math.max(0, changes[2 * line - at]) : 0;
    if (!(size > leastStep(strip, width, levels[at]) + 1.5 * halo)) return [];
    const rivals = changes.slice(at - width, at + width + 1);
    const isPeak = rivals.every((rival) => rival * changes[at] <= size * size);
    return isPeak ? [[strip.outOf(at), size]] : [];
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
    strip.profiles.flatMap((profile) => {
      const end = allEnds[index].find(({ along }) => along === Math.round(profile.along));
      return end?.kind === "open" ? aroundEnd(strip, profile, end).beyond : [];
    }),
  );
  return levels.length >= FEWEST_BEZEL_LEVELS ? median(levels) : NaN;
}

/** `black` is the next cell inwards, which shows the glass where the outer cells are coloured. */
function surfaceOf(
  beyond: number,
  { inside, black, bezel }: Record<"inside" | "black" | "bezel", number>,
): Surface {
  if (beyond >= inside) return "unknown";
  if (Math.abs(beyond - bezel) < Math.min(0.35 * (inside - bezel), 3 + 0.25 * bezel)) return "bezel";
  const isAsBlack = Math.abs(beyond - black) < Math.min(0.25 * (inside - black), 4 + 0.2 * black);
  return isAsBlack || (beyond < 0.55 * bezel && bezel > inside) ? "glass" : "unknown";
}

function marksOn(strip: Strip, profile: Profile, end: LineEnd, bezel: number): Mark[] {
  const { glareCells, blurCells } = strip.line;
  const sample = 1 / strip.samplesPerCell;
  const { clear, inside, beyond } = aroundEnd(strip, profile, end);
  const change = beyond - inside;
  const black = aroundEnd(strip, profile, { ...end, out: end.out - 1 }).inside;
  const surface = surfaceOf(beyond, { inside, black, bezel });
  const glow = end.kind === "line" ? 0.01 * strip.line.levelAt(0) : 0;
  const [here, further] = doubtsAt(
    end,
    Math.abs(change) > leastStep(strip, 4, inside) + glow ? change : 0,
    surface,
  );
  const slackCells = 2 * sample + blurCells / 2;
  const steps = stepsBeyond(strip, profile, end.out + clear, Math.round(end.out)).slice(0, MOST_MARKS);
  return [
    {
      out: end.out,
      slackCells: end.kind === "line" ? glareCells : slackCells,
      doubt: here,
      contrast: Math.abs(change),
    },
    ...steps.map(([out, contrast], index) => {
      // A faint step on the way is more likely a blemish than a strong one is.
      const passed = steps
        .slice(0, index)
        .reduce((total, [, size]) => total + 0.15 + 0.2 * Math.min(1, size / contrast), 0);
      const isMoulding = contrast < MOULDING_SHARE * Math.abs(change);
      return { out, slackCells, contrast, doubt: Math.min(0.75, further + passed + (isMoulding ? 0.3 : 0)) };
    }),
  ];
}

function doubtOf(mark: Mark, out: number): number {
  return Math.min(1, mark.doubt + 0.25 * ((out - mark.out) / mark.slackCells) ** 2);
}

function doubtAlong(stations: readonly Station[], curve: Curve): number {
  let total = 0;
  for (const { along, marks } of stations) {
    const out = curve(along);
    let least = 1;
    for (const mark of marks) least = Math.min(least, doubtOf(mark, out));
    total += least;
  }
  return total / stations.length;
}

function parabolaThrough([[x0, y0], [x1, y1], [x2, y2]]: readonly Point[]): Curve {
  const slope = (y1 - y0) / (x1 - x0);
  const bend = ((y2 - y1) / (x2 - x1) - slope) / (x2 - x0);
  return (along) => y0 + (along - x0) * (slope + bend * (along - x1));
}

function settle(stations: readonly Station[], rough: Curve): EdgeCandidate {
  const chosen = stations
    .map(({ along, marks }) => ({ along, ...lowestBy(marks, (mark) => doubtOf(mark, rough(along))) }))
    .filter((mark) => doubtOf(mark, rough(mark.along)) < 1);
  const [level, slope, bend] = fitLinear(
    chosen.map(({ along, slackCells }) => [1, along, along ** 2].map((term) => term / slackCells)),
    chosen.map(({ out, slackCells }) => out / slackCells),
  );
  const outAt: Curve = (along) => level + slope * along + bend * along ** 2;
  return {
    outAt,
    doubt: doubtAlong(stations, outAt),
    contrast: median(chosen.map(({ contrast }) => contrast)),
    slackCells: mean(chosen.map(({ slackCells }) => slackCells)),
  };
}

/** The likeliest first. `span` is the part of the side that is clear of the rounded corners. */
export function findEdgeCandidates(
  strip: Strip,
  ends: readonly LineEnd[],
  span: Point,
  bezel: number,
): EdgeCandidate[] {
  const stations = strip.profiles.flatMap((profile): Station[] => {
    const { along } = profile;
    const end = ends.find((end) => end.along === Math.round(along));
    if (!end || end.kind === "photo" || along < span[0] || along > span[1]) return [];
    const next = ends.find((other) => other.along === end.along + Math.sign(along - end.along));
    const slope = end.kind === "open" && next?.kind === "open" ? next.out - end.out : 0;
    const out = end.out + (Math.abs(slope) < STEEPEST_SLOPE ? slope * Math.abs(along - end.along) : 0);
    return [{ along, marks: marksOn(strip, profile, { ...end, out }, bezel) }];
  });
  if (stations.length < 5) return [];

  // Multiples of irrational numbers spread the trials evenly, and the same photo always gives the same answer.
  const pick = (count: number, trial: number, prime: number): number =>
    Math.floor(count * ((trial * Math.sqrt(prime)) % 1));
  const third = Math.floor(stations.length / 3);
  const trials = range(1, TRIALS)
    .map((trial) => {
      const points = [0, third, stations.length - third].map((first, part): Point => {
        const { along, marks } = stations[first + pick(third, trial, [2, 3, 5][part])];
        const early = Math.min(marks.length, 2 + (trial % MOST_MARKS));
        return [along, marks[pick(early, trial, [7, 11, 13][part])].out];
      });
      return parabolaThrough(points);
    })
    .filter((curve) =>
      span.every((along) => Math.abs(curve(along + 0.5) - curve(along - 0.5)) < STEEPEST_SLOPE),
    )
    .map((curve) => ({ curve, doubt: doubtAlong(stations, curve) }))
    .filter(({ doubt }) => doubt < MOST_DOUBT)
    .sort((left, right) => left.doubt - right.doubt);

  const candidates: EdgeCandidate[] = [];
  const isNew = (curve: Curve): boolean =>
    candidates.every(
      ({ outAt, slackCells }) =>
        stations.filter(({ along }) => Math.abs(outAt(along) - curve(along)) > 1.5 * slackCells).length >
        0.4 * stations.length,
    );
  for (const { curve } of trials) {
    if (candidates.length === MOST_CANDIDATES) break;
    if (!isNew(curve)) continue;
    const candidate = settle(stations, settle(stations, curve).outAt);
    if (isNew(candidate.outAt) && candidate.doubt < MOST_DOUBT) candidates.push(candidate);
  }
  return candidates;
}
