import { mean, type Point } from "./numbers.js";
import type { Plane } from "./plane.js";
import type { Seed } from "./seeds.js";

export interface Crossing {
  readonly at: Point;
  readonly contrast: number;
  /** It has all four arms. One that has not is on the last line, which seems further in if part of it is hidden. */
  readonly isWhole: boolean;
}

interface Arm {
  /** In cells, from where it was expected. */
  readonly offset: number;
  readonly contrast: number;
}

// An arm is read clear of the other line and of a dot in the cell's middle. All are in cells.
const ALONG = [0.16, 0.21, 0.26, 0.31, 0.36, 0.41];
const STEP = 0.025;
const HALF_STEPS = 14;
const SEARCH_STEPS = 7;
const AGREEMENT = 0.07;
const NEAR_SHARE = 0.5;

const profile = new Float64Array(2 * HALF_STEPS + 1);

/** A bright line with darker ground on both sides, which a mere step in brightness lacks. */
function findArm(
  plane: Plane,
  at: Point,
  along: Point,
  aside: Point,
  leastContrast: number,
): Arm | undefined {
  for (let index = 0; index < profile.length; index++) {
    const x = at[0] + (index - HALF_STEPS) * STEP * aside[0];
    const y = at[1] + (index - HALF_STEPS) * STEP * aside[1];
    let total = 0;
    for (const cells of ALONG) total += plane.at(x + cells * along[0], y + cells * along[1]);
    if (Number.isNaN(total)) return undefined;
    profile[index] = total / ALONG.length;
  }
  let peak = HALF_STEPS;
  for (let index = HALF_STEPS - SEARCH_STEPS; index <= HALF_STEPS + SEARCH_STEPS; index++)
    if (profile[index] > profile[peak]) peak = index;
  const grounds = [Math.min(...profile.subarray(0, peak)), Math.min(...profile.subarray(peak + 1))];
  const contrast = profile[peak] - Math.max(...grounds);
  if (contrast < leastContrast) return undefined;
  // A row of dots also makes a ridge, but not close to the crossing.
  const nearLevel = (index: number): number => {
    const across = (index - HALF_STEPS) * STEP;
    const levels = ALONG.slice(0, 3).map((cells) =>
      plane.at(at[0] + across * aside[0] + cells * along[0], at[1] + across * aside[1] + cells * along[1]),
    );
    return mean(levels);
  };
  const nearGround = mean(grounds.map((level) => nearLevel(profile.indexOf(level))));
  if (nearLevel(peak) - nearGround < NEAR_SHARE * contrast) return undefined;
  const flanks = [-1, 1].map((way, side) => {
    const half = (profile[peak] + grounds[side]) / 2;
    let index = peak;
    while (profile[index + way] > half) index += way;
    return index + (way * (profile[index] - half)) / (profile[index] - profile[index + way]);
  });
  return { offset: (mean(flanks) - HALF_STEPS) * STEP, contrast };
}

/** Looks for a crossing near where one is expected. One on the picture's edge has only three arms. */
export function findCrossing(
  plane: Plane,
  { at, across, down }: Seed,
  leastContrast: number,
): Crossing | undefined {
  const armsOf = (along: Point, aside: Point): Arm[] => {
    const arms = [1, -1].flatMap(
      (way) => findArm(plane, at, [way * along[0], way * along[1]], aside, leastContrast) ?? [],
    );
    return arms.length === 2 && Math.abs(arms[0].offset - arms[1].offset) > AGREEMENT ? [] : arms;
  };
  const upright = armsOf(down, across);
  const level = upright.length > 0 ? armsOf(across, down) : [];
  if (upright.length + level.length < 3) return undefined;
  const [right, lower] = [upright, level].map((arms) => mean(arms.map(({ offset }) => offset)));
  return {
    at: [at[0] + right * across[0] + lower * down[0], at[1] + right * across[1] + lower * down[1]],
    isWhole: upright.length + level.length === 4,
    contrast: Math.min(...[upright, level].map((arms) => mean(arms.map(({ contrast }) => contrast)))),
  };
}
