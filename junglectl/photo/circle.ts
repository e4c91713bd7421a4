import type { Grid } from "./figures.js";
import type { Lattice } from "./lattice.js";
import { type Point, range } from "./numbers.js";
import type { Plane } from "./plane.js";

/** Clear of the four places where the circle runs along a line. */
const ANGLES = range(0, 3).flatMap((quarter) =>
  range(15, 75, 6).map((degrees) => ((quarter * 90 + degrees) * Math.PI) / 180),
);
const STEP_ROWS = 0.03;
const FLANK_STEPS = 5;
const SEEN_SHARE = 0.75;

/** The most of a circle about this middle that is drawn, over every radius. */
function shareDrawn(plane: Plane, lattice: Lattice, grid: Grid, [column, row]: Point): number {
  const columnsPerRow = (0.75 * grid.columns) / grid.rows;
  const radii = range(0.15 * grid.rows, 0.52 * grid.rows, STEP_ROWS);
  const hits = radii.map(() => 0);
  for (const angle of ANGLES) {
    const [right, down] = [columnsPerRow * Math.cos(angle), Math.sin(angle)];
    const levels = radii.map((radius) =>
      plane.at(...lattice.toPhoto(column + radius * right, row + radius * down)),
    );
    const isRidge = (at: number): boolean =>
      levels[at] - Math.min(levels[at - FLANK_STEPS], levels[at + FLANK_STEPS]) > 0.2 * lattice.contrast;
    radii.forEach((_, at) => (hits[at] += Number(isRidge(at) || isRidge(at + 1))));
  }
  return Math.max(...hits) / ANGLES.length;
}

/** The middle of the pattern's circle, if there is one about a crossing near the screen's middle. */
export function findCircle(plane: Plane, lattice: Lattice, grid: Grid, near: Point): Point | undefined {
  const [columns, rows] = [grid.columns, grid.rows].map((cells, axis) => {
    const nearest = Math.round(near[axis] - cells / 2) + cells / 2;
    return range(nearest - 1, nearest + 1);
  });
  const [best, next] = columns
    .flatMap((column) => rows.map((row): Point => [column, row]))
    .map((middle) => ({ middle, share: shareDrawn(plane, lattice, grid, middle) }))
    .sort((left, right) => right.share - left.share);
  return best.share > SEEN_SHARE && best.share > next.share + 0.15 ? best.middle : undefined;
}
