import { type Pixels, shrink } from "./pixels.js";

const SMALLEST_SIDE = 160;

/** The photo's brightness at one size. Places are always in the photo's own pixels, from its top left corner. */
export class Plane {
  readonly width: number;
  readonly height: number;
  /** The photo's pixels along one of this plane's. */
  readonly scale: number;
  readonly levels: Float32Array;

  constructor(width: number, height: number, scale: number) {
    this.width = width;
    this.height = height;
    this.scale = scale;
    this.levels = new Float32Array(width * height);
  }

  /** NaN outside the photo. */
  at(photoX: number, photoY: number): number {
    const { width, levels } = this;
    const x = photoX / this.scale - 0.5;
    const y = photoY / this.scale - 0.5;
    if (!(x >= 0 && y >= 0 && x < width - 1 && y < this.height - 1)) return NaN;
    const column = x | 0;
    const row = y | 0;
    const index = row * width + column;
    const upper = levels[index] + (x - column) * (levels[index + 1] - levels[index]);
    const lower = levels[index + width] + (x - column) * (levels[index + width + 1] - levels[index + width]);
    return upper + (y - row) * (lower - upper);
  }
}

/** Between the mean and the strongest colour, so that a red line shows on black and a white one on red. */
function brightnessOf({ width, height, data }: Pixels): Plane {
  const plane = new Plane(width, height, 1);
  const { levels } = plane;
  for (let index = 0, from = 0; index < levels.length; index++, from += 4) {
    const red = data[from];
    const green = data[from + 1];
    const blue = data[from + 2];
    levels[index] = 0.2 * red + 0.35 * green + 0.1 * blue + 0.35 * Math.max(red, green, blue);
  }
  return plane;
}

function halve({ width, height, scale, levels }: Plane): Plane {
  const half = new Plane(width >> 1, height >> 1, 2 * scale);
  for (let y = 0, to = 0; y < half.height; y++) {
    for (let x = 0, from = 2 * y * width; x < half.width; x++, from += 2)
      half.levels[to++] =
        (levels[from] + levels[from + 1] + levels[from + width] + levels[from + width + 1]) / 4;
  }
  return half;
}

/** The photo at full size, at half, at a quarter and so on. */
export function pyramidOf(pixels: Pixels): Plane[] {
  const planes = [brightnessOf(pixels)];
  while (Math.max(planes[0].width, planes[0].height) >= 2 * SMALLEST_SIDE) planes.unshift(halve(planes[0]));
  return planes.reverse();
}

/** The smallest plane in which a length of the photo still spans so many pixels. */
export function planeFor(pyramid: readonly Plane[], lengthPixels: number, spanPixels: number): Plane {
  return pyramid.filter(({ scale }) => lengthPixels / scale >= spanPixels).at(-1) ?? pyramid[0];
}

/** Red less green, and blue less green, at the size of a plane. */
export function tintsOf(pixels: Pixels, { scale }: Plane): Plane[] {
  const { width, height, data } = shrink(pixels, scale);
  return [0, 2].map((channel) => {
    const plane = new Plane(width, height, scale);
    for (let index = 0; index < plane.levels.length; index++)
      plane.levels[index] = data[4 * index + channel] - data[4 * index + 1];
    return plane;
  });
}
