import type { Grid } from "./figures.js";
import type { Lattice } from "./lattice.js";
import { nearestMiddle } from "./numbering.js";
import { type Point, range } from "./numbers.js";
import type { Plane } from "./plane.js";

/** Clear of the four places where the circle runs along a line. */
const ANGLES = range(0, 3).flatMap((quarter) =>
  range(15, 75, 6).map((degrees) => ((quarter * 90 + degrees) * Math.PI) / 180),
);
const STEP_ROWS = 0.03;
const FLANK_STEPS = 5;
const SEEN_SHARE = 0.6;

/**
 * The most of a circle about this middle that is drawn, over every radius. Lines and dots repeat in every cell, so each
 * place is held against the same one in the next cell inwards, and a place that they cover has no say.
 */
function shareDrawn(plane: Plane, lattice: Lattice, grid: Grid, [column, row]: Point): number {
  const columnsPerRow = (0.75 * grid.columns) / grid.rows;
  const radii = range(0.15 * grid.rows, 0.54 * grid.rows, STEP_ROWS);
  const [hits, votes] = [radii.map(() => 0), radii.map(() => 0)];
  for (const angle of ANGLES) {
    const [right, down] = [columnsPerRow * Math.cos(angle), Math.sin(angle)];
    const [levels, usual] = [0, 1].map((inwards) => {
      const [x, y] = [column - inwards * Math.sign(right), row - inwards * Math.sign(down)];
      return radii.map((radius) => plane.at(...lattice.toPhoto(x + radius * right, y + radius * down)));
    });
    const extra = levels.map((level, at) => level - usual[at]);
    const isRidge = (values: number[], at: number, flank: typeof Math.min): boolean =>
      values[at] - flank(values[at - FLANK_STEPS], values[at + FLANK_STEPS]) > 0.2 * lattice.contrast;
    radii.forEach((_, at) => {
      if (isRidge(usual, at, Math.min)) return;
      votes[at]++;
      if (isRidge(extra, at, Math.max) || isRidge(extra, at + 1, Math.max)) hits[at]++;
    });
  }
  return Math.max(...hits.map((count, at) => count / Math.max(votes[at], ANGLES.length / 3)));
}

/** The middle of the pattern's circle, if there is one about a crossing near the screen's middle. */
export function findCircle(plane: Plane, lattice: Lattice, grid: Grid, near: Point): Point | undefined {
  const [columns, rows] = nearestMiddle(grid, near).map((nearest) => range(nearest - 1, nearest + 1));
  const [best, next] = columns
    .flatMap((column) => rows.map((row): Point => [column, row]))
    .map((middle) => ({ middle, share: shareDrawn(plane, lattice, grid, middle) }))
    .sort((left, right) => right.share - left.share);
  return best.share > SEEN_SHARE && best.share > next.share + 0.2 ? best.middle : undefined;
}
