import { viewOf } from "./camera.js";
import { findCircle } from "./circle.js";
import type { Grid, PictureFigures } from "./figures.js";
import { findLattices, type Lattice } from "./lattice.js";
import { findMiddle, nearestMiddle } from "./numbering.js";
import { distance, lowestBy, median, type Point } from "./numbers.js";
import { type Overlay, traceOverlay } from "./overlay.js";
import type { Pixels } from "./pixels.js";
import { type Plane, planeFor, pyramidOf, tintsOf } from "./plane.js";
import { PhotoRefusal } from "./refusal.js";
import { fitScene, type Scene } from "./scene-fit.js";
import { findScreen, type Screen, unclearEdge } from "./screen.js";
import { SIDES, Strip } from "./strip.js";
import type { Estimate } from "./weigh-fits.js";

export interface Measurement extends Estimate {
  readonly overlay: Overlay;
}

const NARROWEST_GRID_PIXELS = 240;
/** The edge is sought where the grid is between this and twice this wide. */
const WORKING_PIXELS = 640;
/** The standard deviation of the blur, as a share of the grid's width. */
const WORST_BLUR = 0.006;
const MOST_LATTICES = 6;
/** Two standard deviations. They are cautious where a line lies on the edge, most of all for what rests on its ends. */
const WORST_UNCERTAINTY: PictureFigures = {
  widthPercent: 1,
  heightPercent: 1,
  centreXPercent: 1,
  centreYPercent: 1,
  pincushionPercent: 1.2,
  trapeziumPercent: 1.8,
  rotationDegrees: 0.5,
  linearityPercent: 2.5,
};

/** Another outline of the screen does not matter if it changes no figure by this share of those. */
const RIVAL_SHARE = 0.7;

/** The column and row at a place in the photo. */
function cellAt({ nodes, toPhoto }: Lattice, at: Point): Point {
  const { column, row } = lowestBy(nodes, (node) => distance(node.at, at));
  const from = toPhoto(column, row);
  const [[a, c], [b, d], [x, y]] = [toPhoto(column + 1, row), toPhoto(column, row + 1), at].map((to) => [
    to[0] - from[0],
    to[1] - from[1],
  ]);
  return [column + (d * x - b * y) / (a * d - b * c), row + (a * y - c * x) / (a * d - b * c)];
}

function measureLattice(
  pyramid: readonly Plane[],
  pixels: Pixels,
  lattice: Lattice,
  grid: Grid,
): Measurement {
  const [width, height] = lattice.bounds.map(
    ([low, high], axis) => (high - low + 1) * lattice.cellPixels[axis],
  );
  const plane = planeFor(pyramid, Math.max(width, height), WORKING_PIXELS);
  const planes = [plane, ...tintsOf(pixels, plane)];
  const strips = SIDES.map((side) => new Strip(planes, lattice, side));
  const blurPixels = median(strips.map(({ line, side }) => line.blurCells * lattice.cellPixels[side.axis]));
  if (Math.max(width, height) < NARROWEST_GRID_PIXELS)
    throw new PhotoRefusal(
      "too-small",
      "the screen is too small in the photo; zoom in or come closer, and send the photo at its full size",
    );
  if (blurPixels > WORST_BLUR * Math.max(width, height))
    throw new PhotoRefusal(
      "blurred",
      "the photo is too blurred; tap the screen's image to focus, and brace the phone",
    );

  const sceneWithin = (screen: Screen): Scene => {
    const roughMiddle = cellAt(lattice, viewOf(screen.camera, pixels).toPhoto([0, 0]));
    const marked = findCircle(plane, lattice, grid, roughMiddle);
    // The edge alone leaves the screen's middle unsure by a fifth of a cell, so the lines are numbered after a first fit.
    const guess = marked ?? nearestMiddle(grid, roughMiddle);
    const first = fitScene(pixels, grid, lattice, screen, guess);
    const middle = findMiddle(grid, screen.borders, cellAt(lattice, first.view.toPhoto([0, 0])), marked);
    return distance(middle, guess) === 0 ? first : fitScene(pixels, grid, lattice, screen, middle);
  };
  const { screen, rivals } = findScreen(pixels, lattice, strips);
  const { figures, uncertainty, view, toScreen } = sceneWithin(screen);
  const names = Object.keys(uncertainty) as (keyof PictureFigures)[];
  for (const rival of rivals) {
    const other = sceneWithin(rival.screen).figures;
    if (names.some((name) => Math.abs(other[name] - figures[name]) > RIVAL_SHARE * WORST_UNCERTAINTY[name]))
      throw unclearEdge(`at the ${rival.side.name}`);
  }
  if (!names.every((name) => uncertainty[name] <= WORST_UNCERTAINTY[name]))
    throw new PhotoRefusal(
      "uncertain",
      "too little of the grid and the screen's edge is clear to give sure figures; light the bezel, keep reflections off the glass, and hold the phone level with the screen's middle",
    );
  return { figures, uncertainty, overlay: traceOverlay(pixels, grid, view, toScreen) };
}

/** Measures the picture in an upright photo of a grid on a tube, or throws a PhotoRefusal. */
export function measurePixels(pixels: Pixels, grid: Grid): Measurement {
  const pyramid = pyramidOf(pixels);
  const failures: { lattice: Lattice; refusal: PhotoRefusal }[] = [];
  for (const lattice of findLattices(pyramid)) {
    try {
      return measureLattice(pyramid, pixels, lattice, grid);
    } catch (refusal) {
      if (!(refusal instanceof PhotoRefusal)) throw refusal;
      if (failures.push({ lattice, refusal }) === MOST_LATTICES) break;
    }
  }
  if (failures.length > 0)
    throw lowestBy(failures, ({ lattice }) => -lattice.contrast * Math.sqrt(lattice.nodes.length)).refusal;
  throw new PhotoRefusal(
    "no-grid",
    "no grid was found; show a crosshatch of bright lines on black, and take a sharp photo of the whole screen from 1 to 2 m",
  );
}
