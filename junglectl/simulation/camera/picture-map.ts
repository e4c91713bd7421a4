/** Where a picture lands on the screen, and the figures that describe that. */

export type Point = readonly [x: number, y: number];

/** From a place in the nominal picture to one on the visible screen, both as shares from the top left. */
export type PictureMap = (across: number, down: number) => Point;

/** What a faultless measurement of a photo would say. */
export interface TrueFigures {
  readonly widthPercent: number;
  readonly heightPercent: number;
  /** Of the picture's middle, which uneven halves move away from the midpoint of its edges. */
  readonly centreXPercent: number;
  readonly centreYPercent: number;
  readonly pincushionPercent: number;
  readonly trapeziumPercent: number;
  readonly rotationDegrees: number;
  /** How much taller the top half is than the bottom half, as a share of their mean. */
  readonly linearityPercent: number;
}

/** The visible screen's width, in its heights. */
export const ASPECT = 4 / 3;
export const RADIANS_PER_DEGREE = Math.PI / 180;

const SLOPE_STEP = 1e-4;

/** Turns the picture clockwise about its middle, as a crooked yoke does. */
export function rotated(map: PictureMap, degrees: number): PictureMap {
  const [middleX, middleY] = map(0.5, 0.5);
  const [cos, sin] = [Math.cos(degrees * RADIANS_PER_DEGREE), Math.sin(degrees * RADIANS_PER_DEGREE)];
  return (across, down) => {
    const [x, y] = map(across, down);
    const [right, below] = [(x - middleX) * ASPECT, y - middleY];
    return [middleX + (right * cos - below * sin) / ASPECT, middleY + right * sin + below * cos];
  };
}

/** A picture with these figures. `edgeStretchPercent` is what an S-correction has left, which no figure shows. */
export function mapWithFigures(figures: TrueFigures, edgeStretchPercent = 0): PictureMap {
  const middle = figures.centreYPercent / 50;
  const taper = -figures.trapeziumPercent / 200;
  const flare = (figures.pincushionPercent / 100 + taper * middle) / (1 - middle * middle);
  const bow = figures.linearityPercent / 200;
  const uneven = (place: number): number => (-edgeStretchPercent / 300) * place * (1 - place * place);
  const upright: PictureMap = (across, down) => {
    const [column, row] = [2 * across - 1, 2 * down - 1];
    const y = middle + (figures.heightPercent / 100) * (row - bow * row * row + uneven(row));
    const width = 1 + taper * (y - middle) + flare * (y * y - middle * middle);
    const x = figures.centreXPercent / 50 + (figures.widthPercent / 100) * width * (column + uneven(column));
    return [0.5 + x / 2, 0.5 + y / 2];
  };
  return rotated(upright, figures.rotationDegrees);
}

/** The map's inverse by Newton's method. Past the picture's edges it runs on straight. */
export function placeInPicture(map: PictureMap, [x, y]: Point): Point {
  let [across, down] = [0.5, 0.5];
  for (let round = 0; round < 8; round++) {
    across = Math.min(1, Math.max(0, across));
    down = Math.min(1, Math.max(0, down));
    const [hereX, hereY] = map(across, down);
    const [rightX, rightY] = map(across + SLOPE_STEP, down);
    const [belowX, belowY] = map(across, down + SLOPE_STEP);
    const [a, b, c, d] = [rightX - hereX, belowX - hereX, rightY - hereY, belowY - hereY];
    const scale = SLOPE_STEP / (a * d - b * c);
    const stepAcross = scale * (d * (x - hereX) - b * (y - hereY));
    const stepDown = scale * (a * (y - hereY) - c * (x - hereX));
    across += stepAcross;
    down += stepDown;
    if (Math.abs(stepAcross) + Math.abs(stepDown) < 2e-3) break;
  }
  return [across, down];
}

export function figuresOf(map: PictureMap): TrueFigures {
  const [left, middle, right] = [map(0, 0.5), map(0.5, 0.5), map(1, 0.5)];
  const rotationDegrees = Math.atan2(right[1] - left[1], (right[0] - left[0]) * ASPECT) / RADIANS_PER_DEGREE;
  const upright = rotated(map, -rotationDegrees);
  const widthAt = (down: number): number => upright(1, down)[0] - upright(0, down)[0];
  const widthAtScreen = (y: number): number => widthAt(placeInPicture(upright, [middle[0], y])[1]);
  const [width, atTop, atBottom] = [widthAt(0.5), widthAtScreen(0), widthAtScreen(1)];
  const [topHalf, bottomHalf] = [middle[1] - upright(0.5, 0)[1], upright(0.5, 1)[1] - middle[1]];
  return {
    widthPercent: 100 * width,
    heightPercent: 100 * (topHalf + bottomHalf),
    centreXPercent: 100 * (middle[0] - 0.5),
    centreYPercent: 100 * (middle[1] - 0.5),
    pincushionPercent: 100 * ((atTop + atBottom) / 2 / width - 1),
    trapeziumPercent: (100 * (atTop - atBottom)) / width,
    rotationDegrees,
    linearityPercent: (200 * (topHalf - bottomHalf)) / (topHalf + bottomHalf),
  };
}
