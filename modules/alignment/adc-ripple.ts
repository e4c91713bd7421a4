/**
 * The ADC's nonlinearity, which one ramp cannot tell from a bent raster. But the ripple stays at its voltages
 * when the ramp is shifted, so it is all that differs between shifted ramps, whatever their own shape.
 */
import { freezeGenerators } from "../support/freeze.js";
import type { Work } from "../support/tasks.js";

/** Periods of 1650 to 180 mV are tried. A longer one is an error of gain, and a shorter one averages out. */
const LOWEST_RADIANS_PER_MV = (2 * Math.PI) / 1650;
const HIGHEST_RADIANS_PER_MV = (2 * Math.PI) / 180;
const COARSE_STEPS = 20;
const HALVINGS = 5;
const COLUMNS_PER_TURN = 12;
/** Espressif's ±12 LSB and a little more. Whatever is larger is not the ADC's doing. */
const LARGEST_MV = 11;
/** Under this the ramps differ by little but noise. */
const LEAST_SHIFT_MV = 80;
/** A slice's noise over the ripple's size, squared. It keeps a wave that the shifts hardly show near zero. */
const DOUBT = 0.03;

/** The strongest wave in the ADC's error. */
export interface AdcRipple {
  errorMv(readMv: number): number;
}

interface Wave {
  readonly radiansPerMv: number;
  readonly sineMv: number;
  readonly cosineMv: number;
  /** How much of the squared differences between the ramps it accounts for. */
  readonly explained: number;
}

/** Takes out of a table, in place, what each row and each column has in common: the shifts and the ramp's shape. */
function keepDifferences(table: Float32Array, columns: number): Float32Array {
  const rows = table.length / columns;
  for (let start = 0; start < table.length; start += columns) subtractMean(table, start, 1, columns);
  for (let column = 0; column < columns; column++) subtractMean(table, column, columns, rows);
  return table;
}

function subtractMean(values: Float32Array, start: number, stride: number, count: number): void {
  const end = start + stride * count;
  let sum = 0;
  for (let at = start; at < end; at += stride) sum += values[at];
  for (let at = start; at < end; at += stride) values[at] -= sum / count;
}

/** Least squares, at one period. */
function* fitWave(
  levelsMv: Float32Array,
  differencesMv: Float32Array,
  columns: number,
  radiansPerMv: number,
): Work<Wave> {
  const count = levelsMv.length;
  const rows = count / columns;
  // These are the sums for a sine and a cosine that have been through `keepDifferences`, without making either.
  const rowSines = new Float32Array(rows);
  const rowCosines = new Float32Array(rows);
  let sineSquares = DOUBT;
  let cosineSquares = DOUBT;
  let cross = 0;
  let withSine = 0;
  let withCosine = 0;
  for (let column = 0; column < columns; column++) {
    if (column % COLUMNS_PER_TURN === 0) yield 0;
    let sines = 0;
    let cosines = 0;
    for (let row = 0, at = column; at < count; row++, at += columns) {
      const angle = radiansPerMv * levelsMv[at];
      const sine = Math.sin(angle);
      const cosine = Math.cos(angle);
      sines += sine;
      cosines += cosine;
      rowSines[row] += sine;
      rowCosines[row] += cosine;
      sineSquares += sine * sine;
      cosineSquares += cosine * cosine;
      cross += sine * cosine;
      withSine += differencesMv[at] * sine;
      withCosine += differencesMv[at] * cosine;
    }
    sineSquares -= (sines * sines) / rows;
    cosineSquares -= (cosines * cosines) / rows;
    cross -= (sines * cosines) / rows;
  }
  subtractMean(rowSines, 0, 1, rows);
  subtractMean(rowCosines, 0, 1, rows);
  for (let row = 0; row < rows; row++) {
    sineSquares -= rowSines[row] ** 2 / columns;
    cosineSquares -= rowCosines[row] ** 2 / columns;
    cross -= (rowSines[row] * rowCosines[row]) / columns;
  }
  const determinant = sineSquares * cosineSquares - cross * cross;
  const sineMv = (withSine * cosineSquares - withCosine * cross) / determinant;
  const cosineMv = (withCosine * sineSquares - withSine * cross) / determinant;
  const kept = Math.min(1, LARGEST_MV / Math.hypot(sineMv, cosineMv));
  return {
    radiansPerMv,
    sineMv: kept * sineMv,
    cosineMv: kept * cosineMv,
    explained: kept * (2 - kept) * (sineMv * withSine + cosineMv * withCosine),
  };
}

/** From one ramp at several shifts, the two furthest apart first and last. Undefined if it has hardly moved. */
export function* findRipple(rampsMv: readonly Float32Array[]): Work<AdcRipple | undefined> {
  const slices = [...rampsMv[0].keys()].filter(
    (slice) => !rampsMv.some((rampMv) => Number.isNaN(rampMv[slice])),
  );
  const columns = slices.length;
  const levelsMv = Float32Array.from(rampsMv.flatMap((rampMv) => slices.map((slice) => rampMv[slice])));
  const shiftMv = levelsMv[levelsMv.length - columns] - levelsMv[0];
  if (!(Math.abs(shiftMv) >= LEAST_SHIFT_MV)) return undefined;
  yield 0;
  const differencesMv = keepDifferences(levelsMv.slice(), columns);

  let best = yield* fitWave(levelsMv, differencesMv, columns, LOWEST_RADIANS_PER_MV);
  function* attempt(radiansPerMv: number): Work {
    if (radiansPerMv < LOWEST_RADIANS_PER_MV) return;
    const wave = yield* fitWave(levelsMv, differencesMv, columns, radiansPerMv);
    if (wave.explained > best.explained) best = wave;
  }
  let step = (HIGHEST_RADIANS_PER_MV - LOWEST_RADIANS_PER_MV) / COARSE_STEPS;
  for (let index = 1; index <= COARSE_STEPS; index++) yield* attempt(LOWEST_RADIANS_PER_MV + index * step);
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = best.radiansPerMv;
    step /= 2;
    yield* attempt(middle - step);
    yield* attempt(middle + step);
  }
  return rippleOf(best);
}

function rippleOf({ radiansPerMv, sineMv, cosineMv }: Wave): AdcRipple {
  return {
    errorMv: (readMv) =>
      sineMv * Math.sin(radiansPerMv * readMv) + cosineMv * Math.cos(radiansPerMv * readMv),
  };
}

freezeGenerators(fitWave, findRipple);
