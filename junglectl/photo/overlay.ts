import { HALF_HEIGHT, type PhotoSize, type View } from "./camera.js";
import type { Grid } from "./figures.js";
import { distance, type Point, range } from "./numbers.js";
import type { Pixels } from "./pixels.js";

/** A line through points of the photo. */
export interface Stroke {
  readonly kind: "screen" | "grid" | "picture" | "centre";
  readonly points: readonly Point[];
}

export interface Overlay extends PhotoSize {
  readonly strokes: readonly Stroke[];
}

const COLOURS = {
  screen: [255, 220, 0, 255],
  grid: [0, 200, 80, 255],
  picture: [0, 200, 255, 255],
  centre: [255, 0, 200, 255],
};
const MARK_SIZE = 0.05;

function path(from: Point, to: Point, toPhoto: (place: Point) => Point): Point[] {
  return range(0, 1, 1 / 12).map((share) =>
    toPhoto([from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]),
  );
}

/** `toScreen` takes a place in the picture, from -1 to 1 each way. */
export function traceOverlay(
  { width, height }: PhotoSize,
  grid: Grid,
  view: View,
  toScreen: (place: Point) => Point,
): Overlay {
  const inPicture = (kind: Stroke["kind"], from: Point, to: Point): Stroke => ({
    kind,
    points: path(from, to, (place) => view.toPhoto(toScreen(place))),
  });
  const onScreen = (from: Point, to: Point): Stroke => ({
    kind: "screen",
    points: path(from, to, view.toPhoto),
  });
  const lines = (cells: number, ends: (place: number) => [Point, Point]): Stroke[] =>
    range(0, cells).map((line) =>
      inPicture(line % cells === 0 ? "picture" : "grid", ...ends((2 * line) / cells - 1)),
    );
  const strokes = [
    ...lines(grid.columns, (x) => [
      [x, -1],
      [x, 1],
    ]),
    ...lines(grid.rows, (y) => [
      [-1, y],
      [1, y],
    ]),
    ...[-1, 1].flatMap((way) => [
      onScreen([way, -HALF_HEIGHT], [way, HALF_HEIGHT]),
      onScreen([-1, way * HALF_HEIGHT], [1, way * HALF_HEIGHT]),
      onScreen([-MARK_SIZE, -way * MARK_SIZE], [MARK_SIZE, way * MARK_SIZE]),
    ]),
    inPicture("centre", [-MARK_SIZE, 0], [MARK_SIZE, 0]),
    inPicture("centre", [0, -MARK_SIZE / HALF_HEIGHT], [0, MARK_SIZE / HALF_HEIGHT]),
  ];
  return { width, height, strokes };
}

/** A copy of the photo with the strokes on it. */
export function drawOverlay({ width, height, data: photo }: Pixels, { strokes }: Overlay): Pixels {
  const data = new Uint8ClampedArray(photo);
  const longest = Math.max(...strokes.map(({ points }) => distance(points[0], points[points.length - 1])));
  for (const { kind, points } of strokes) {
    const pen = Math.max(1, Math.round(longest / (kind === "grid" ? 700 : 400)));
    const dab = (x: number, y: number): void => {
      const [left, top] = [Math.round(x - pen / 2), Math.round(y - pen / 2)];
      for (let row = Math.max(0, top); row < Math.min(height, top + pen); row++)
        for (let column = Math.max(0, left); column < Math.min(width, left + pen); column++)
          data.set(COLOURS[kind], 4 * (row * width + column));
    };
    points.slice(1).forEach((to, index) => {
      const from = points[index];
      for (const share of range(0, 1, 1 / Math.ceil(distance(from, to) + 1)))
        dab(from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1]));
    });
  }
  return { width, height, data };
}
