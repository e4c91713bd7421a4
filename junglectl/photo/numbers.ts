export type Point = readonly [x: number, y: number];

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

export function weightedMean(values: readonly number[], weights: readonly number[]): number {
  return dot(weights, values) / sum(weights);
}

/** Of the values that are numbers. With none, it is NaN. */
export function median(values: Iterable<number>): number {
  const sorted = Float64Array.from([...values].filter((value) => !Number.isNaN(value))).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The standard deviation of errors about zero, untroubled by a few wild ones. */
export function scatter(errors: readonly number[]): number {
  return 1.48 * median(errors.map(Math.abs));
}

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.min(highest, Math.max(lowest, value));
}

/** Both ends included. */
export function range(first: number, last: number, step = 1): number[] {
  const length = Math.max(0, Math.floor((last - first) / step + 1e-9) + 1);
  return Array.from({ length }, (_, index) => first + index * step);
}

export function lowestBy<Item>(items: readonly Item[], cost: (item: Item) => number): Item {
  const costs = items.map(cost);
  return items[costs.reduce((best, value, index) => (value < costs[best] ? index : best), 0)];
}

export function distance(from: Point, to: Point): number {
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}

export function dot(left: ArrayLike<number>, right: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < left.length; index++) total += left[index] * right[index];
  return total;
}
