import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { dot, sum } from "./numbers.js";

/** Errors beyond this many standard deviations soon lose their pull (Cauchy's loss). */
const OUTLIER_SIGMAS = 2.5;
const NUDGE = 1e-6;
const MOST_ROUNDS = 40;
const SETTLED_COST = 0.005;

/** Solves a symmetric system. The trace added to its diagonal keeps a singular one solvable. */
function solve(normal: readonly number[][], right: readonly number[], damping = 0): number[] {
  const matrix = new Matrix(normal as number[][]);
  normal.forEach((row, index) => matrix.set(index, index, row[index] * (1 + damping + 1e-12) + 1e-12));
  const factors = new CholeskyDecomposition(matrix);
  if (!factors.isPositiveDefinite()) return right.map(() => NaN);
  return factors.solve(Matrix.columnVector(right as number[])).to1DArray();
}

function normalMatrix(columns: readonly ArrayLike<number>[]): number[][] {
  const normal = columns.map(() => columns.map(() => 0));
  columns.forEach((column, row) => {
    for (let other = 0; other <= row; other++)
      normal[row][other] = normal[other][row] = dot(column, columns[other]);
  });
  return normal;
}

/** The weights of the terms that best give the targets. A stiffness draws its weight towards zero. */
export function fitLinear(
  rows: readonly (readonly number[])[],
  targets: readonly number[],
  stiffness: readonly number[] = [],
): number[] {
  const columns = rows[0].map((_, term) => Float64Array.from(rows, (row) => row[term]));
  const normal = normalMatrix(columns);
  stiffness.forEach((value, term) => (normal[term][term] += value));
  return solve(
    normal,
    columns.map((column) => dot(column, targets)),
  );
}

export interface Fit {
  readonly values: readonly number[];
  /** About the sum of the squared errors, with wild ones counted for less. */
  readonly cost: number;
  /** The standard deviation of something that is worked out from the values. */
  deviationOf(quantity: (values: readonly number[]) => number): number;
}

export function costOf(errors: readonly number[], shares: readonly number[] = []): number {
  const costs = errors.map((error, row) => (shares[row] ?? 1) * Math.log1p((error / OUTLIER_SIGMAS) ** 2));
  return OUTLIER_SIGMAS ** 2 * sum(costs);
}

function nudged(values: readonly number[], index: number): number[] {
  return values.map((value, other) => (other === index ? value + NUDGE : value));
}

/**
 * Levenberg-Marquardt, reweighted against outliers. Each error is in its own standard deviations, and the first may count
 * for only their `shares`.
 */
export function fitRobustly(
  start: readonly number[],
  errorsOf: (values: readonly number[]) => number[],
  shares: readonly number[] = [],
): Fit {
  let values = start;
  let errors = errorsOf(values);
  let cost = costOf(errors, shares);
  let normal: number[][] = [];
  for (let round = 0, damping = 1e-4, gain = Infinity; round < MOST_ROUNDS && gain > SETTLED_COST; round++) {
    const weights = errors.map(
      (error, row) => Math.sqrt(shares[row] ?? 1) / Math.hypot(1, error / OUTLIER_SIGMAS),
    );
    const columns = values.map((_, index) => {
      const slopes = Float64Array.from(errorsOf(nudged(values, index)));
      for (let row = 0; row < slopes.length; row++)
        slopes[row] = (weights[row] * (slopes[row] - errors[row])) / NUDGE;
      return slopes;
    });
    normal = normalMatrix(columns);
    const weighted = Float64Array.from(errors, (error, row) => error * weights[row]);
    const downhill = columns.map((column) => -dot(column, weighted));
    for (gain = 0; gain === 0 && damping < 1e4; damping *= gain > 0 ? 0.1 : 10) {
      const tried = solve(normal, downhill, damping).map((step, index) => values[index] + step);
      const triedErrors = errorsOf(tried);
      const triedCost = costOf(triedErrors, shares);
      if (triedCost < cost) [values, errors, gain, cost] = [tried, triedErrors, cost - triedCost, triedCost];
    }
  }
  return {
    values,
    cost,
    deviationOf(quantity) {
      const slopes = values.map((_, index) => (quantity(nudged(values, index)) - quantity(values)) / NUDGE);
      return Math.sqrt(dot(slopes, solve(normal, slopes)));
    },
  };
}
