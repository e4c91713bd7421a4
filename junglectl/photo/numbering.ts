// Decides which line of the grid is which, and whether the grid is the one that was named.
import type { Grid } from "./figures.js";
import { mean, median, type Point } from "./numbers.js";
import { PhotoRefusal } from "./refusal.js";
import type { Border } from "./screen.js";

/** Nearer to half a cell than this, the next line could as well be the middle one. */
const FURTHEST_MIDDLE_CELLS = 0.485;
/** A line may reach this far past the outermost line across it. */
const OVERRUN_CELLS = 0.2;
/** A picture larger than this across, or down, is more likely a grid of fewer cells. */
const LARGEST_SIZES = [1.24, 1.34];

/** The picture's own edge, if it shows with glass beyond it. */
function pictureEnd({ strip, ends, outAt, span }: Border): number | undefined {
  const inSpan = ends.filter(({ along }) => along >= span[0] && along <= span[1]);
  const short = inSpan.filter(
    ({ kind, along, out }) => kind === "line" && outAt(along) - out > 1.5 * strip.line.glareCells + 0.05,
  );
  return short.length > 0.5 * inSpan.length
    ? strip.side.sign * median(short.map(({ out }) => out))
    : undefined;
}

/** How far the lines are seen to go. */
function litEnd({ strip, ends, span }: Border): number {
  return (
    strip.side.sign *
    median(ends.filter(({ along }) => along >= span[0] && along <= span[1]).map(({ out }) => out))
  );
}

/** The crossing nearest to a place, or the middle of a cell where their count is odd. */
export function nearestMiddle({ columns, rows }: Grid, [column, row]: Point): Point {
  return [Math.round(column - columns / 2) + columns / 2, Math.round(row - rows / 2) + rows / 2];
}

/**
 * The column and row of the picture's middle. `screenMiddle` is the screen's, in the same cells, and `marked` is
 * the middle of the pattern's circle, if it has one.
 */
export function findMiddle(
  grid: Grid,
  borders: readonly Border[],
  screenMiddle: Point,
  marked?: Point,
): Point {
  const pairs = [borders.slice(0, 2), borders.slice(2)];
  const [across, down] = pairs.map((pair) =>
    (litEnd(pair[1]) - litEnd(pair[0])).toFixed(1).replace(".0", ""),
  );
  const wrongCount = (advice = ""): PhotoRefusal =>
    new PhotoRefusal(
      "cell-count",
      `the screen shows ${across} by ${down} cells, which does not fit a grid of ${grid.columns}x${grid.rows}; count the pattern's cells, not its lines, with those that overscan hides${advice}`,
    );

  const [column, row] = pairs.map((pair, axis) => {
    const half = [grid.columns, grid.rows][axis] / 2;
    const [first, last] = pair.map(pictureEnd);
    const isPinned = first !== undefined && last !== undefined;
    const byEnd = first === undefined ? (last ?? NaN) - half : first + half;
    const goesByEnd = isPinned || (grid.isConfirmed && !marked && !Number.isNaN(byEnd));
    const middle = goesByEnd ? byEnd : nearestMiddle(grid, marked ?? screenMiddle)[axis];
    if (marked && Math.abs(marked[axis] - middle) > 0.25) throw wrongCount();
    const offCentre = marked || isPinned ? "" : ", or first centre the picture to within half a cell";

    const screenCells = pair.reduce((total, { outAt, span }) => total + outAt(mean(span)), 0);
    if (!grid.isConfirmed && (2 * half) / screenCells > LARGEST_SIZES[axis])
      throw wrongCount(", or first make the picture smaller");
    const endsAgree = (first ?? middle - half) === middle - half && (last ?? middle + half) === middle + half;
    const overruns = pair.some((border) => Math.abs(litEnd(border) - middle) > half + OVERRUN_CELLS);
    if (!endsAgree || overruns) throw wrongCount(offCentre);
    const isAnchored = grid.isConfirmed || marked || first !== undefined || last !== undefined;
    if (!isAnchored && Math.abs(screenMiddle[axis] - middle) > FURTHEST_MIDDLE_CELLS)
      throw wrongCount(offCentre);
    return middle;
  });
  return [column, row];
}
