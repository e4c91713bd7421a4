// The curves on one side that could be the screen's edge. Others are the end of an underscanned picture, a
// reflection, a moulding of the bezel, or the cabinet's outline.
import { type Mark, MOST_STEPS, type Station } from "./edge-marks.js";
import { lowestBy, mean, type Point, range } from "./numbers.js";

type Curve = (along: number) => number;

export interface EdgeCandidate {
  /** The mark that it takes at each station, if it passes one. */
  readonly marks: readonly (Mark | undefined)[];
  readonly doubt: number;
}

const MOST_DOUBT = 0.85;
const MOST_CANDIDATES = 5;
const TRIALS = 400;
/** Against the grid, which may itself be turned and bent. */
const STEEPEST_SLOPE = 0.3;
/** A curve through three marks misses the rest by this much more than they scatter. */
const SLACK_CELLS = 0.02;

/** The doubt in an edge that misses a mark by so many standard deviations. */
export function doubtOf(mark: Mark, deviations: number): number {
  return Math.min(1, mark.doubt + 0.1 * deviations ** 2);
}

function doubtAt(mark: Mark, out: number): number {
  return doubtOf(mark, (out - mark.out) / (mark.deviationCells + SLACK_CELLS));
}

function follow(stations: readonly Station[], curve: Curve): EdgeCandidate {
  const nearest = stations.map(({ along, marks }) => {
    const out = curve(along);
    const mark = lowestBy(marks, (mark) => doubtAt(mark, out));
    return { mark, doubt: doubtAt(mark, out) };
  });
  return {
    marks: nearest.map(({ mark, doubt }) => (doubt < 1 ? mark : undefined)),
    doubt: mean(nearest.map(({ doubt }) => doubt)),
  };
}

function parabolaThrough([[x0, y0], [x1, y1], [x2, y2]]: readonly Point[]): Curve {
  const slope = (y1 - y0) / (x1 - x0);
  const bend = ((y2 - y1) / (x2 - x1) - slope) / (x2 - x0);
  return (along) => y0 + (along - x0) * (slope + bend * (along - x1));
}

/** The likeliest first. */
export function findEdgeCandidates(stations: readonly Station[]): EdgeCandidate[] {
  if (stations.length < 6) return [];
  // Multiples of irrational numbers spread the trials evenly, and the same photo always gives the same answer.
  const pick = (count: number, trial: number, prime: number): number =>
    Math.floor(count * ((trial * Math.sqrt(prime)) % 1));
  const third = Math.floor(stations.length / 3);
  const ends = [stations[0], stations[stations.length - 1]];
  const trials = range(1, TRIALS)
    .map((trial) => {
      const points = [0, third, stations.length - third].map((first, part): Point => {
        const { along, marks } = stations[first + pick(third, trial, [2, 3, 5][part])];
        const early = Math.min(marks.length, 2 + (trial % MOST_STEPS));
        return [along, marks[pick(early, trial, [7, 11, 13][part])].out];
      });
      return parabolaThrough(points);
    })
    .filter((curve) =>
      ends.every(({ along }) => Math.abs(curve(along + 0.5) - curve(along - 0.5)) < STEEPEST_SLOPE),
    )
    .map((curve) => follow(stations, curve))
    .filter(({ doubt }) => doubt < MOST_DOUBT)
    .sort((left, right) => left.doubt - right.doubt);

  const candidates: EdgeCandidate[] = [];
  for (const trial of trials) {
    const passed = trial.marks.filter(Boolean);
    const fresh = passed.filter((mark) => !candidates.some(({ marks }) => marks.includes(mark)));
    if (fresh.length > 0.4 * passed.length && candidates.push(trial) === MOST_CANDIDATES) break;
  }
  return candidates;
}
