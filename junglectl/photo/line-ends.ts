import type { Lattice } from "./lattice.js";
import { mean, median, range } from "./numbers.js";
import type { Strip } from "./strip.js";

/** Where a line that runs out through a side is last seen. */
export interface LineEnd {
  readonly along: number;
  readonly out: number;
  /** `open`: cut by the screen's edge. `line`: at a line across it, which may be the picture's edge. `photo`: by the photo's border. */
  readonly kind: "open" | "line" | "photo";
}

/** A dark band or a coloured border dims a line without ending it. */
const FADED_SHARE = 0.14;
/** The circle, or the dark between two scan lines, may break a line for this long. */
const BREAK_CELLS = 0.15;

/** How far the line stands above the ground on both sides of it. */
function ridgeOf(strip: Strip, index: number): number[] {
  const paths = [-0.04, 0, 0.04].map((aside) => strip.read(strip.lines[index] + aside, 0.04).levels);
  const [before, after] = [strip.profiles[2 * index].levels, strip.profiles[2 * index + 1].levels];
  const ridge = Array.from(
    before,
    (level, at) => Math.max(paths[0][at], paths[1][at], paths[2][at]) - Math.max(level, after[at]),
  );
  return ridge.map((level, at) => ((ridge[at - 1] ?? level) + 2 * level + (ridge[at + 1] ?? level)) / 4);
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

function traceLine(strip: Strip, index: number, lastCrossing: number): LineEnd | undefined {
  const { samplesPerCell, line } = strip;
  const along = strip.lines[index];
  const ridge = ridgeOf(strip, index);
  const start = strip.sampleOf(lastCrossing - 0.5);
  const usual = median(ridge.slice(strip.sampleOf(lastCrossing - 0.8), strip.sampleOf(lastCrossing - 0.2)));
  const faded = Math.max(FADED_SHARE * usual, 7 * strip.noise);
  if (!(usual > 1.5 * faded)) return undefined;
  const fromLine = (sample: number): number =>
    Math.abs(strip.outOf(sample) - Math.round(strip.outOf(sample)));

  let last = start;
  for (let sample = start, dark = 0, lit = 0; dark <= BREAK_CELLS * samplesPerCell; sample++) {
    if (!Number.isFinite(ridge[sample])) return { along, out: strip.outOf(sample), kind: "photo" };
    if (ridge[sample] > faded) lit++;
    else [lit, dark] = [0, fromLine(sample) < line.glareCells ? dark : dark + 1];
    if (lit >= 3) [last, dark] = [sample, 0];
  }
  const recent = range(last - Math.ceil(3 * line.blurCells * samplesPerCell) - 2, last);
  const half = Math.max(...recent.map((sample) => ridge[sample])) / 2;
  while (ridge[last] < half) last--;
  const end = last + Math.min(1, (ridge[last] - half) / Math.max(1e-6, ridge[last] - ridge[last + 1]));
  const out = strip.outOf(end);
  const isAtLine =
    fromLine(end) < line.glareCells &&
    (out > Math.round(out) || heightOfLine(strip, index, Math.round(out)) > faded);
  return isAtLine ? { along, out: Math.round(out), kind: "line" } : { along, out, kind: "open" };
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
