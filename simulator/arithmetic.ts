export function clamp(value: number, low: number, high: number): number {
  return value < low ? low : value > high ? high : value;
}

/** The parabola through a datasheet's three figures: at 0, at `middle` and at the register's top, 2 × middle − 1. */
export function datasheetCurve(
  middle: number,
  atZero: number,
  atMiddle: number,
  atTop: number,
): (raw: number) => number {
  const lowerSlope = (atMiddle - atZero) / middle;
  const upperSlope = (atTop - atMiddle) / (middle - 1);
  const bend = (upperSlope - lowerSlope) / (2 * middle - 1);
  return (raw) => atMiddle + (raw - middle) * (lowerSlope + bend * raw);
}
