/** The light that a pattern gives at each place of the picture. */
import { ASPECT } from "./picture-map.js";
import type { Pattern } from "./scene.js";

const WIDTH_PER_SIGMA = 2.355;
const PROFILE_SIGMAS = 4;
const PROFILE_STEPS = 256;
const DOT_GROWTH = 1.5;
/** A pixel gathers light from an area, which spreads a detail by about this much of its width. */
const PIXEL_SIGMA = 0.35;

const BELL = Float32Array.from({ length: PROFILE_STEPS }, (_, step) =>
  Math.exp(-0.5 * (((step + 0.5) * PROFILE_SIGMAS) / PROFILE_STEPS) ** 2),
);

function bell(steps: number): number {
  return steps < PROFILE_STEPS ? BELL[steps | 0] : 0;
}

export class Phosphor {
  /** What `shine` found last. It is reused, since there is a call for every pixel. */
  readonly light = new Float64Array(3);
  readonly #pattern: Pattern;
  /** Steps of the bell in one picture height. */
  readonly #steps: number;
  readonly #peak: number;
  readonly #scanLineDepth: number;
  readonly #pixelsPerHeight: number;

  constructor(pattern: Pattern, pixelsPerHeight: number) {
    const spotSigma = pattern.lineWidthPercent / 100 / WIDTH_PER_SIGMA;
    const pixelSigma = PIXEL_SIGMA / pixelsPerHeight;
    const sigma = Math.hypot(spotSigma, pixelSigma);
    this.#pattern = pattern;
    this.#pixelsPerHeight = pixelsPerHeight;
    this.#steps = PROFILE_STEPS / PROFILE_SIGMAS / sigma;
    this.#peak = spotSigma / sigma;
    this.#scanLineDepth =
      pattern.scanLineDepth * Math.exp(-2 * (Math.PI * pixelSigma * pattern.scanLines) ** 2);
  }

  /** Places are shares of the picture, and may lie outside it. */
  shine(across: number, down: number): void {
    const { columns, rows, line, background, border, circleRadius, dots, scanLines } = this.#pattern;
    const steps = this.#steps;
    const column = across * columns;
    const row = down * rows;
    // All distances are in picture heights. `inside` is from the nearest edge, and negative beyond it.
    const x = (across - 0.5) * ASPECT;
    const y = down - 0.5;
    const insideX = ASPECT / 2 - Math.abs(x);
    const insideY = 0.5 - Math.abs(y);
    const toColumn =
      insideX < 0 ? -insideX : (Math.abs(column - Math.floor(column + 0.5)) * ASPECT) / columns;
    const toRow = insideY < 0 ? -insideY : Math.abs(row - Math.floor(row + 0.5)) / rows;

    const phase = down * scanLines;
    const scan = 1 - this.#scanLineDepth * Math.abs(2 * (phase - Math.floor(phase)) - 1);
    const upright = bell(toColumn * steps) * (insideY < 0 ? bell(-insideY * steps) : 1);
    const level = bell(toRow * steps) * (insideX < 0 ? bell(-insideX * steps) : 1);
    let drawn = Math.max(upright * scan, level);
    const inside = Math.min(insideX, insideY);
    if (circleRadius > 0)
      drawn = Math.max(drawn, scan * bell(Math.abs(Math.sqrt(x * x + y * y) - circleRadius) * steps));
    if (dots !== "none" && inside > 0) {
      const dotX = dots === "cells" ? ASPECT / columns / 2 - toColumn : x;
      const dotY = dots === "cells" ? 0.5 / rows - toRow : y;
      const growth = dots === "cells" ? DOT_GROWTH : 3 * DOT_GROWTH;
      drawn = Math.max(drawn, bell((Math.sqrt(dotX * dotX + dotY * dotY) * steps) / growth));
    }
    drawn *= this.#peak;

    let ink = line;
    let paper = background;
    if (border) {
      const spot = PROFILE_STEPS / steps;
      const pastBorder = Math.min(insideX - ASPECT / columns, insideY - 1 / rows);
      if (border.filled && pastBorder < 0) paper = border.colour;
      else if (!border.filled && pastBorder < -spot) ink = border.colour;
    }
    const covered = (1 - drawn) * scan * Math.min(1, Math.max(0, 0.5 + inside * this.#pixelsPerHeight));
    this.light[0] = ink[0] * drawn + paper[0] * covered;
    this.light[1] = ink[1] * drawn + paper[1] * covered;
    this.light[2] = ink[2] * drawn + paper[2] * covered;
  }
}
