// Fits the camera, the glass and the picture together, to the screen's edge and the grid's crossings.
import {
  CAMERA_VALUES,
  cameraOf,
  cameraSurprises,
  FACE_SURPRISES,
  HALF_SIZES,
  type PhotoSize,
  type View,
  viewOf,
} from "./camera.js";
import type { Grid } from "./figures.js";
import type { Lattice } from "./lattice.js";
import { fitRobustly } from "./least-squares.js";
import { lowestBy, type Point, scatter } from "./numbers.js";
import { drawingOf, figuresOf, pictureSurprises, plainPicture, termsAt } from "./picture.js";
import { PhotoRefusal } from "./refusal.js";
import { edgeErrors } from "./outline.js";
import { type Screen, unclearEdge } from "./screen.js";
import { SIDES } from "./strip.js";
import { type Estimate, weighFits } from "./weigh-fits.js";

export interface Scene extends Estimate {
  readonly camera: readonly number[];
  readonly view: View;
  /** From a place in the picture. */
  toScreen(place: Point): Point;
}

// All in half widths of the screen.
const CROSSING_DEVIATION = 0.0015;
/** The screen's edge may hide half of a line nearer than this, which shifts it. */
const EDGE_CLEARANCE = 0.02;
/** What a point of the edge is unsure by beyond this is not noise, and its neighbours err with it. */
const NOISE_DEVIATION = 0.003;
const WORST_CROSSING_SCATTER = 0.005;

const WORST_EDGE_SIGMAS = 2.5;
const WORST_STRETCH = 0.035;
/** The tangent of 27°. The glass's thickness, which is not modelled, shifts the picture more and more. */
const WORST_SLANT = 0.5;

export function fitScene(
  size: PhotoSize,
  grid: Grid,
  lattice: Lattice,
  screen: Screen,
  middle: Point,
): Scene {
  const roughView = viewOf(screen.camera, size);
  const crossings = lattice.nodes
    .filter(({ at }) =>
      roughView.toScreen(at).every((place, axis) => Math.abs(place) < HALF_SIZES[axis] - EDGE_CLEARANCE),
    )
    .map(({ at, column, row }) => ({
      at,
      terms: termsAt([(2 * (column - middle[0])) / grid.columns, (2 * (row - middle[1])) / grid.rows]),
    }));
  const crossingErrors = (view: View, picture: readonly number[], deviation: number): number[] => {
    const drawing = drawingOf(picture);
    const errors: number[] = [];
    for (const { at, terms } of crossings) {
      const seen = view.toScreen(at);
      const drawn = drawing(terms);
      errors.push((seen[0] - drawn[0]) / deviation, (seen[1] - drawn[1]) / deviation);
    }
    return errors;
  };

  // With so wide a deviation nothing is an outlier, and the picture comes near from any start.
  const roughPicture = fitRobustly(plainPicture(), (picture) =>
    crossingErrors(roughView, picture, 0.1).concat(
      pictureSurprises(picture).map((surprise) => surprise / 10),
    ),
  );
  const shares = screen.points.map(({ deviation }) => Math.min(1, NOISE_DEVIATION / deviation));
  const fits = FACE_SURPRISES.map((faceSurprises) => {
    const errorsOf = (values: readonly number[]): number[] => {
      const view = viewOf(values, size);
      const picture = values.slice(CAMERA_VALUES);
      return edgeErrors(view, screen.points).concat(
        crossingErrors(view, picture, CROSSING_DEVIATION),
        cameraSurprises(values),
        faceSurprises(values),
        pictureSurprises(picture),
      );
    };
    return fitRobustly([...screen.camera, ...roughPicture.values], errorsOf, shares);
  });
  const fit = lowestBy(fits, ({ cost }) => cost);
  const view = viewOf(fit.values, size);
  const picture = fit.values.slice(CAMERA_VALUES);

  const { stretch, shear, yaw, pitch } = cameraOf(fit.values);
  if (!(Math.hypot(stretch, shear) < WORST_STRETCH)) throw unclearEdge("as a 4:3 shape");
  for (const side of SIDES) {
    const errors = edgeErrors(
      view,
      screen.points.filter((point) => point.side === side),
    );
    if (!(scatter(errors) < WORST_EDGE_SIGMAS)) throw unclearEdge(`at the ${side.name}`);
  }
  if (Math.hypot(yaw, pitch) > WORST_SLANT)
    throw new PhotoRefusal(
      "uncertain",
      "the photo was taken from too far to one side; stand square to the screen, level with its middle",
    );
  if (!(scatter(crossingErrors(view, picture, 1)) < WORST_CROSSING_SCATTER))
    throw new PhotoRefusal(
      "uncertain",
      "the grid's lines are too uneven to measure; use a pattern of equal cells, and wait until the picture stands still",
    );

  const drawing = drawingOf(picture);
  return {
    ...weighFits(fits, (values) => figuresOf(values.slice(CAMERA_VALUES))),
    camera: fit.values.slice(0, CAMERA_VALUES),
    view,
    toScreen: (place) => drawing(termsAt(place)),
  };
}
