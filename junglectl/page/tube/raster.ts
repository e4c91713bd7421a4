/** Where the picture lands on the glass. Places are shares of the picture or of the screen, from the top left. */
import type { GeometryTruth } from "../../../simulator/deflection.js";
import { RIGHT_OVERSCAN_PERCENT } from "../patterns/ruler.js";

const VISIBLE_SHARE = 1 - (2 * RIGHT_OVERSCAN_PERCENT) / 100;
/** The flat face stretches the edges, so a scan that slows to this ratio there looks even. */
const EVEN_S_RATIO = 0.9;
/** The slope of x − x³ where the S ratio is measured. */
const S_SLOPE_AT_EDGE = -1.08;

function onScreen(fromCentre: number): number {
  return 0.5 + fromCentre / VISIBLE_SHARE;
}

export function screenX(pictureX: number, { horizontalErrorPercent }: GeometryTruth): number {
  return onScreen(pictureX - 0.5 + horizontalErrorPercent / 100);
}

export function screenY(pictureY: number, truth: GeometryTruth): number {
  const x = 2 * pictureY - 1;
  const unevenness = truth.sRatio / EVEN_S_RATIO;
  const bow = (truth.linearityRatio - 1) / (truth.linearityRatio + 1);
  const s = (1 - unevenness) / (unevenness - S_SLOPE_AT_EDGE);
  const bent = (x + (bow + s * x) * (1 - x * x)) / 2;
  return onScreen(truth.centreErrorPercent / 100 + bent * (1 + truth.heightErrorPercent / 100));
}

/** The inverse of `screenY`, held within the picture. */
export function pictureY(wantedScreenY: number, truth: GeometryTruth): number {
  let [low, high] = [0, 1];
  while (high - low > 1e-5) {
    const middle = (low + high) / 2;
    if (screenY(middle, truth) < wantedScreenY) low = middle;
    else high = middle;
  }
  return low;
}
