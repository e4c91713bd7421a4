// Where the tube draws the picture. A place in the picture runs from -1 to 1 between its edges, right and down.
import { HALF_HEIGHT } from "./camera.js";
import type { PictureFigures } from "./figures.js";
import { distance, dot, type Point } from "./numbers.js";

type Term = readonly [acrossPower: number, downPower: number, usualSize: number];

const FREE = 100;

/** The faults that have no figure are allowed for too, so that they do not leak into those that have. */
const X_TERMS: readonly Term[] = [
  [0, 0, FREE], // centre
  [1, 0, FREE], // width
  [1, 1, FREE], // trapezium
  [1, 2, FREE], // pincushion
  [0, 1, 0.01], // parallelogram
  [0, 2, 0.004], // bow
  [2, 0, 0.006], // linearity
  [3, 0, 0.01], // S-correction
  [1, 3, 0.005], // the corners
  [1, 4, 0.005],
  [3, 2, 0.003], // inner pincushion
  [2, 1, 0.003],
];
const Y_TERMS: readonly Term[] = [
  [0, 0, FREE], // centre
  [0, 1, FREE], // height
  [0, 2, FREE], // linearity
  [0, 3, 0.05], // S-correction
  [1, 1, 0.01], // keystone
  [2, 0, 0.004], // bow
  [2, 1, 0.006], // pincushion at the top and bottom
  [1, 2, 0.003],
  [2, 2, 0.003],
];
/** A picture's values are the weights of these, and then its rotation. */
const TERMS = [...X_TERMS, ...Y_TERMS];

export function termsAt([across, down]: Point): number[] {
  return TERMS.map(([acrossPower, downPower]) => across ** acrossPower * down ** downPower);
}

/** Fills the screen exactly. */
export function plainPicture(): number[] {
  return [
    ...X_TERMS.map((_, index) => (index === 1 ? 1 : 0)),
    ...Y_TERMS.map((_, index) => (index === 1 ? HALF_HEIGHT : 0)),
    0,
  ];
}

/** How unusual each value is, in standard deviations. */
export function pictureSurprises(values: readonly number[]): number[] {
  return TERMS.map(([, , usualSize], index) => values[index] / usualSize);
}

/** From the terms of a place in the picture to the screen. */
export function drawingOf(values: readonly number[]): (terms: readonly number[]) => Point {
  const forX = TERMS.map((_, index) => (index < X_TERMS.length ? values[index] : 0));
  const forY = TERMS.map((_, index) => values[index] - forX[index]);
  const [cos, sin] = [Math.cos(values[TERMS.length]), Math.sin(values[TERMS.length])];
  return (terms) => {
    const x = dot(forX, terms);
    const y = dot(forY, terms);
    return [x * cos - y * sin, x * sin + y * cos];
  };
}

export function figuresOf(values: readonly number[]): PictureFigures {
  const drawing = drawingOf(values);
  const at = (across: number, down: number): Point => drawing(termsAt([across, down]));
  const widthAt = (down: number): number => distance(at(-1, down), at(1, down));
  const [atTop, atBottom] = [-HALF_HEIGHT, HALF_HEIGHT].map((edge) => {
    let down = 0;
    for (let round = 0; round < 12; round++)
      down += ((edge - at(0, down)[1]) / (at(0, 1)[1] - at(0, -1)[1])) * 2;
    return widthAt(down) / widthAt(0);
  });
  const middle = at(0, 0);
  const [upper, lower] = [distance(at(0, -1), middle), distance(middle, at(0, 1))];
  return {
    widthPercent: 50 * widthAt(0),
    heightPercent: (50 * (upper + lower)) / HALF_HEIGHT,
    centreXPercent: 50 * middle[0],
    centreYPercent: (50 * middle[1]) / HALF_HEIGHT,
    pincushionPercent: 100 * ((atTop + atBottom) / 2 - 1),
    trapeziumPercent: 100 * (atTop - atBottom),
    rotationDegrees: (values[TERMS.length] * 180) / Math.PI,
    linearityPercent: (200 * (upper - lower)) / (upper + lower),
  };
}
