// Finds places where a grid may be: a bright cross with four like it around.
import { lowestBy, type Point } from "./numbers.js";
import { Plane } from "./plane.js";

/** A crossing, and the steps to its neighbours on the right and below. */
export interface Seed {
  readonly at: Point;
  readonly across: Point;
  readonly down: Point;
}

interface Cross {
  readonly at: Point;
  /** Of the arm nearest to the horizontal. */
  readonly angle: number;
  readonly contrast: number;
}

// In the plane's pixels. A grid with larger cells is found in a smaller plane.
const RING_RADIUS = 3.6;
const SMALLEST_CELL = 6;
const LARGEST_CELL = 34;

const RING_ANGLES = Array.from({ length: 16 }, (_, index) => (index * Math.PI) / 8);
const RING = RING_ANGLES.map((angle) => [
  Math.cos(angle),
  Math.sin(angle),
  Math.cos(4 * angle),
  Math.sin(4 * angle),
]);
const LEAST_CONTRAST = 1.5;
const MOST_CROSSES = 2500;

/** Blurring leaves a crossing brighter than the lines that meet in it. */
function blur({ width, height, scale, levels }: Plane): Plane {
  const rows = new Float32Array(levels.length);
  const blurred = new Plane(width, height, scale);
  for (const [from, to, step] of [
    [levels, rows, 1],
    [rows, blurred.levels, width],
  ] as const) {
    for (let at = 2 * step; at < from.length - 2 * step; at++)
      to[at] =
        (from[at - 2 * step] + from[at + 2 * step] + 4 * (from[at - step] + from[at + step]) + 6 * from[at]) /
        16;
  }
  return blurred;
}

function crossAt(plane: Plane, x: number, y: number): Cross | undefined {
  const radius = RING_RADIUS * plane.scale;
  let cosine = 0;
  let sine = 0;
  for (const ring of RING) {
    const level = plane.at(x + radius * ring[0], y + radius * ring[1]);
    cosine += level * ring[2];
    sine += level * ring[3];
  }
  if (!(Math.hypot(cosine, sine) > 3 * LEAST_CONTRAST)) return undefined;
  const angle = Math.atan2(sine, cosine) / 4;
  const eighths = Array.from({ length: 8 }, (_, eighth) => {
    const towards = angle + (eighth * Math.PI) / 4;
    return plane.at(x + radius * Math.cos(towards), y + radius * Math.sin(towards));
  });
  const contrast = Math.min(
    ...[0, 2, 4, 6].map((arm) => eighths[arm] - Math.max(eighths[arm + 1], eighths[(arm + 7) % 8])),
  );
  return contrast > LEAST_CONTRAST ? { at: [x, y], angle, contrast } : undefined;
}

function findCrosses(sharp: Plane): Cross[] {
  const plane = blur(sharp);
  const { width, height, scale, levels } = plane;
  const crosses: Cross[] = [];
  const summit = (at: number, step: number): number =>
    (levels[at + step] - levels[at - step]) / (2 * (2 * levels[at] - levels[at + step] - levels[at - step]));
  for (let y = 6; y < height - 6; y++) {
    for (let x = 6, at = y * width + x; x < width - 6; x++, at++) {
      const level = levels[at];
      if (
        level <= levels[at - 1] ||
        level < levels[at + 1] ||
        level <= levels[at - width] ||
        level < levels[at + width]
      )
        continue;
      if (
        4 * (level - LEAST_CONTRAST) <
        levels[at - 2 * width - 2] +
          levels[at - 2 * width + 2] +
          levels[at + 2 * width - 2] +
          levels[at + 2 * width + 2]
      )
        continue;
      const cross = crossAt(plane, (x + 0.5 + summit(at, 1)) * scale, (y + 0.5 + summit(at, width)) * scale);
      if (cross) crosses.push(cross);
    }
  }
  return crosses.sort((left, right) => right.contrast - left.contrast).slice(0, MOST_CROSSES);
}

/** The step along one of a cross's lines, if its neighbours either way are equally far. */
function stepAlong(offsets: readonly Point[], angle: number, scale: number): Point | undefined {
  const [ahead, behind] = [angle, angle + Math.PI].map((towards): Point | undefined => {
    const [cos, sin] = [Math.cos(towards), Math.sin(towards)];
    const inLine = offsets.filter(([x, y]) => {
      const along = x * cos + y * sin;
      return along > SMALLEST_CELL * scale && Math.abs(y * cos - x * sin) < 0.25 * along;
    });
    return lowestBy(inLine, ([x, y]) => Math.hypot(x, y));
  });
  if (!ahead || !behind) return undefined;
  if (Math.hypot(ahead[0] + behind[0], ahead[1] + behind[1]) > 0.2 * Math.hypot(...ahead)) return undefined;
  return [(ahead[0] - behind[0]) / 2, (ahead[1] - behind[1]) / 2];
}

/** The clearest first. */
export function* findSeeds(plane: Plane): Generator<Seed> {
  const crosses = findCrosses(plane);
  const reach = LARGEST_CELL * plane.scale;
  for (const { at, angle, contrast } of crosses) {
    const offsets = crosses
      .filter(
        (other) =>
          Math.abs(other.at[0] - at[0]) < reach &&
          Math.abs(other.at[1] - at[1]) < reach &&
          other.contrast > contrast / 4,
      )
      .map((other): Point => [other.at[0] - at[0], other.at[1] - at[1]]);
    const across = stepAlong(offsets, angle, plane.scale);
    const down = stepAlong(offsets, angle + Math.PI / 2, plane.scale);
    if (across && down) yield { at, across, down };
  }
}
