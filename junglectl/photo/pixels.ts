/** Rows of red, green, blue and alpha, as in a canvas's ImageData. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array | Uint8ClampedArray;
}

/** Each pixel becomes the mean of a square, `factor` pixels a side. */
export function shrink(pixels: Pixels, factor: number): Pixels {
  if (factor === 1) return pixels;
  const source = pixels.data;
  const width = Math.floor(pixels.width / factor);
  const height = Math.floor(pixels.height / factor);
  const data = new Uint8ClampedArray(4 * width * height).fill(255);
  const share = 1 / factor ** 2;
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0; x < width; x++, to += 4) {
      let red = 0;
      let green = 0;
      let blue = 0;
      for (let row = 0; row < factor; row++) {
        const start = 4 * ((y * factor + row) * pixels.width + x * factor);
        for (let from = start; from < start + 4 * factor; from += 4) {
          red += source[from];
          green += source[from + 1];
          blue += source[from + 2];
        }
      }
      data[to] = red * share;
      data[to + 1] = green * share;
      data[to + 2] = blue * share;
    }
  }
  return { width, height, data };
}

/** Applies an EXIF orientation, from 1 to 8. Any other number changes nothing. */
export function turnUpright(pixels: Pixels, orientation: number): Pixels {
  if (!(orientation >= 2 && orientation <= 8)) return pixels;
  const swapsAxes = orientation >= 5;
  const fromRight = [2, 3, 7, 8].includes(orientation);
  const fromBottom = [3, 4, 6, 7].includes(orientation);
  const start = (fromRight ? pixels.width - 1 : 0) + (fromBottom ? (pixels.height - 1) * pixels.width : 0);
  const steps = [fromRight ? -1 : 1, fromBottom ? -pixels.width : pixels.width];
  const [stepX, stepY] = swapsAxes ? steps.reverse() : steps;
  const [width, height] = swapsAxes ? [pixels.height, pixels.width] : [pixels.width, pixels.height];
  const source = new Uint32Array(pixels.data.buffer, pixels.data.byteOffset, width * height);
  const turned = new Uint32Array(width * height);
  for (let y = 0, to = 0; y < height; y++)
    for (let x = 0; x < width; x++) turned[to++] = source[start + x * stepX + y * stepY];
  return { width, height, data: new Uint8ClampedArray(turned.buffer) };
}
