// The curves on one side that could be the screen's edge. Others are the end of an underscanned picture, a
// reflection, a moulding of the bezel, or the cabinet's outline.
import { type Mark, marksOn, MOST_MARKS } from "./edge-marks.js";
import { fitLinear } from "./least-squares.js";
import type { LineEnd } from "./line-ends.js";
import { lowestBy, mean, median, type Point, range } from "./numbers.js";
import type { Strip } from "./strip.js";

export type Curve = (along: number) => number;

export interface EdgeCandidate {
  readonly outAt: Curve;
  /** From 0, where all along it is the first thing past the picture, to 1, where nothing shows. */
  readonly doubt: number;
  /** The usual size of the change in brightness across it. */
  readonly contrast: number;
  readonly slackCells: number;
}

interface Station {
  readonly along: number;
  readonly marks: readonly Mark[];
}

const MOST_DOUBT = 0.85;
const MOST_CANDIDATES = 3;
const TRIALS = 500;
/** Against the grid, which may itself be turned and bent. */
const STEEPEST_SLOPE = 0.3;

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
