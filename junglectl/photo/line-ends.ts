import type { Lattice } from "./lattice.js";
import { mean, median } from "./numbers.js";
import { lightOf } from "./shade.js";
import type { Strip } from "./strip.js";

/** Where a line that runs out through a side is last seen. */
export interface LineEnd {
  readonly along: number;
  readonly out: number;
  /** `open`: cut by the screen's edge. `line`: at a line across it, which may be the picture's edge. `photo`: by the photo's border. */
  readonly kind: "open" | "line" | "photo";
  /** Its light just inside the nearest line across, against its light further in. It may be coloured, or in the dark band. */
  readonly gain: number;
}

/** A dark band or a coloured border dims a line without ending it. */
const FADED_SHARE = 0.14;
/** About half of a coloured line's level, against a white one's. */
const DIM_SHARE = 0.3;
/** The circle, or the dark between two scan lines, may break a line for this long. */
const BREAK_CELLS = 0.15;
/** The ground is read between a thick line and a dot in the cell's middle. */
const GROUND_CELLS = 0.25;

/** How far a line stands above the ground on both sides of it. */
interface Ridge {
  readonly levels: readonly number[];
  readonly lights: readonly number[];
}

function smoothed(values: readonly number[]): number[] {
  return values.map((value, at) => ((values[at - 1] ?? value) + 2 * value + (values[at + 1] ?? value)) / 4);
}

function ridgeOf(strip: Strip, along: number): Ridge {
  const paths = [-0.04, 0, 0.04].map((aside) => strip.levelsOn(along + aside, 0.04));
  const tops = Array.from(paths[0], (level, at) => Math.max(level, paths[1][at], paths[2][at]));
  const [before, after] = [-GROUND_CELLS, GROUND_CELLS].map((aside) => strip.levelsOn(along + aside, 0.08));
  return {
    levels: smoothed(tops.map((top, at) => top - Math.max(before[at], after[at]))),
    lights: smoothed(tops.map((top, at) => lightOf(top) - (lightOf(before[at]) + lightOf(after[at])) / 2)),
  };
}

/** How far a line across this one stands out beside it. It does not, where the bezel hides it. */
function heightOfLine(strip: Strip, index: number, out: number): number {
  const { glareCells } = strip.line;
  const heights = [strip.profiles[2 * index], strip.profiles[2 * index + 1]].map(({ levels }) => {
    const across = levels.subarray(strip.sampleOf(out - glareCells), strip.sampleOf(out + glareCells) + 1);
    return Math.max(...across) - Math.max(across[0], across[across.length - 1]);
  });
  return mean(heights);
}

/** The light of a line, just inside a line across it. */
function lightInside(strip: Strip, { lights }: Ridge, across: number): number {
  const to = across - strip.line.glareCells;
  return strip.meanBetween(lights, to - 0.15, to);
}

/** Where a line has lost half of its light, in samples. `last` is the last at which it is seen at all. */
function endBefore(strip: Strip, { levels, lights }: Ridge, last: number): number {
  const blurSamples = strip.line.blurCells * strip.samplesPerCell;
  const fallTo = (share: number, values: readonly number[]): number => {
    const least = share * Math.max(...values.slice(last - Math.ceil(3 * blurSamples) - 2, last + 1));
    let at = last;
    while (values[at] < least) at--;
    return at + Math.min(1, (values[at] - least) / Math.max(1e-9, values[at] - values[at + 1]));
  };
  const half = fallTo(0.5, lights);
  const dim = fallTo(DIM_SHARE, levels);
  // A white line loses as much where it turns red or blue for the outer cells.
  return dim - half > 1.3 * blurSamples + 1 ? dim : half;
}

function traceLine(strip: Strip, index: number, lastCrossing: number): LineEnd | undefined {
  const { samplesPerCell, line } = strip;
  const along = strip.lines[index];
  const ridge = ridgeOf(strip, along);
  const start = strip.sampleOf(lastCrossing - 0.5);
  const usual = median(
    ridge.levels.slice(strip.sampleOf(lastCrossing - 0.8), strip.sampleOf(lastCrossing - 0.2)),
  );
  const faded = Math.max(FADED_SHARE * usual, 7 * strip.noise);
  if (!(usual > 1.5 * faded)) return undefined;
  const fromLine = (sample: number): number =>
    Math.abs(strip.outOf(sample) - Math.round(strip.outOf(sample)));

  let last = start;
  for (let sample = start, dark = 0, lit = 0; dark <= BREAK_CELLS * samplesPerCell; sample++) {
    if (!Number.isFinite(ridge.levels[sample])) {
      if (sample - last > line.glareCells * samplesPerCell) break;
      return { along, out: strip.outOf(sample), kind: "photo", gain: 1 };
    }
    if (ridge.levels[sample] > faded) lit++;
    else [lit, dark] = [0, fromLine(sample) < line.glareCells ? dark : dark + 1];
    if (lit >= 3) [last, dark] = [sample, 0];
  }
  const end = endBefore(strip, ridge, last);
  const out = strip.outOf(end);
  const isPastLine = out - Math.round(out) > 2.5 * line.spreadCells + 1 / samplesPerCell;
  const isAtLine =
    fromLine(end) < line.glareCells &&
    !isPastLine &&
    (out > Math.round(out) || heightOfLine(strip, index, Math.round(out)) > faded);
  const gain = lightInside(strip, ridge, Math.round(out)) / lightInside(strip, ridge, strip.innerLine);
  return isAtLine ? { along, out: Math.round(out), kind: "line", gain } : { along, out, kind: "open", gain };
}

export function findLineEnds(strip: Strip, { nodes }: Lattice): LineEnd[] {
  const { axis, sign } = strip.side;
  const places = nodes.map(({ column, row }) => [column, row]);
  return strip.lines.flatMap((along, index) => {
    const lastCrossing = Math.max(
      ...places.filter((place) => place[1 - axis] === along).map((place) => sign * place[axis]),
    );
    return (lastCrossing >= strip.firstOut + 1 && traceLine(strip, index, lastCrossing)) || [];
  });
}
