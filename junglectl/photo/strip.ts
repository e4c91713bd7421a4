// One side of the grid, straightened: `along` runs with the side and `out` away from the middle, both in cells,
// so that every line of the grid lies on a whole number.
import type { Lattice } from "./lattice.js";
import { clamp, mean, median, type Point, range, scatter } from "./numbers.js";
import type { Plane } from "./plane.js";

export interface Side {
  readonly name: string;
  /** 0 if `out` runs with the columns, 1 if with the rows. */
  readonly axis: 0 | 1;
  readonly sign: 1 | -1;
}

export const SIDES: readonly Side[] = [
  { name: "left", axis: 0, sign: -1 },
  { name: "right", axis: 0, sign: 1 },
  { name: "top", axis: 1, sign: -1 },
  { name: "bottom", axis: 1, sign: 1 },
];

/** The brightness on a path that runs outwards. */
export interface Profile {
  readonly along: number;
  readonly levels: Float32Array;
}

/** How a line of the grid looks in cross-section. */
export interface LineShape {
  /** Above the ground, so many cells from the line's middle. */
  levelAt(cells: number): number;
  /** Within this many cells of its middle, a line outshines the screen's edge. */
  readonly glareCells: number;
  /** The standard deviation of the blur on its flanks. */
  readonly blurCells: number;
}

/** Profiles are read this far to each side of a line, which misses both it and a dot in the cell's middle. */
export const ASIDE_CELLS = 0.3;
const BREADTH_CELLS = 0.2;
/** The screen's edge is sought this far past the last line, as a share of the grid's size. */
const REACH = 0.24;

export class Strip {
  readonly side: Side;
  /** A sample is about one of the plane's pixels. */
  readonly samplesPerCell: number;
  /** The last line on which crossings were found. */
  readonly lastLine: number;
  readonly firstOut: number;
  readonly lastOut: number;
  /** The lines that run out through this side. */
  readonly lines: readonly number[];
  /** Two between each pair of those lines. */
  readonly profiles: readonly Profile[];
  /** Of one sample of a profile. */
  readonly noise: number;
  readonly line: LineShape;
  readonly #plane: Plane;
  readonly #lattice: Lattice;

  constructor(plane: Plane, lattice: Lattice, side: Side) {
    this.side = side;
    this.#plane = plane;
    this.#lattice = lattice;
    const [low, high] = lattice.bounds[side.axis];
    this.samplesPerCell = Math.max(16, Math.round(lattice.cellPixels[side.axis] / plane.scale));
    this.lastLine = side.sign > 0 ? high : -low;
    this.firstOut = this.lastLine - 3;
    this.lastOut = this.lastLine + 1 + Math.ceil(REACH * (high - low));
    this.lines = range(...lattice.bounds[1 - side.axis]);
    this.profiles = this.lines.flatMap((line) =>
      [-ASIDE_CELLS, ASIDE_CELLS].map((aside) => this.read(line + aside, BREADTH_CELLS)),
    );
    this.noise = this.#measureNoise();
    this.line = this.#measureLine(this.lastLine - 2);
  }

  toPhoto(along: number, out: number): Point {
    const { axis, sign } = this.side;
    return axis === 0 ? this.#lattice.toPhoto(sign * out, along) : this.#lattice.toPhoto(along, sign * out);
  }

  outOf(sample: number): number {
    return this.firstOut + sample / this.samplesPerCell;
  }

  sampleOf(out: number): number {
    return Math.round((out - this.firstOut) * this.samplesPerCell);
  }

  /** Averages over a breadth, in cells. */
  read(along: number, breadth: number): Profile {
    const levels = new Float32Array(this.sampleOf(this.lastOut) + 1);
    const count = clamp(Math.round(breadth * this.samplesPerCell), 2, 12);
    for (let sample = 0; sample < levels.length; sample++) {
      const from = this.toPhoto(along - breadth / 2, this.outOf(sample));
      const to = this.toPhoto(along + breadth / 2, this.outOf(sample));
      for (let share = 0.5 / count; share < 1; share += 1 / count)
        levels[sample] +=
          this.#plane.at(from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])) / count;
    }
    return { along, levels };
  }

  /** The mean between two places. It is NaN if they reach past the photo or the strip. */
  levelBetween({ levels }: Profile, from: number, to: number): number {
    return mean(range(this.sampleOf(from), this.sampleOf(to)).map((sample) => levels[sample]));
  }

  #measureNoise(): number {
    const start = this.sampleOf(this.lastLine - 1);
    const changes = this.profiles.flatMap(({ levels }) =>
      range(start, start + 3 * this.samplesPerCell, 2).map((sample) => levels[sample + 4] - levels[sample]),
    );
    return Math.max(0.2, scatter(changes) / Math.SQRT2);
  }

  #measureLine(out: number): LineShape {
    const { samplesPerCell } = this;
    const middle = this.sampleOf(out);
    const half = Math.floor(0.45 * samplesPerCell);
    const levels = range(0, half).map((offset) =>
      median(
        this.profiles.map(
          ({ levels }) =>
            (levels[middle - offset] +
              levels[middle + offset] -
              levels[middle - half] -
              levels[middle + half]) /
            2,
        ),
      ),
    );
    const peak = Math.max(...levels);
    const cellsTo = (share: number): number => {
      const past = levels.findIndex((level, offset) => offset > levels.indexOf(peak) && level < share * peak);
      return past < 0
        ? 0.45
        : (past - (share * peak - levels[past]) / (levels[past - 1] - levels[past])) / samplesPerCell;
    };
    const blurCells = (cellsTo(0.3) - cellsTo(0.8)) / 1.1;
    return {
      levelAt: (cells) => levels[Math.round(Math.abs(cells) * samplesPerCell)] ?? 0,
      glareCells: Math.min(0.4, cellsTo(0.5) + 2 * blurCells + 1 / samplesPerCell),
      blurCells,
    };
  }
}
