// One side of the grid, straightened: `along` runs with the side and `out` away from the middle, both in cells,
// so that every line of the grid lies on a whole number.
import type { Lattice } from "./lattice.js";
import { clamp, mean, median, type Point, range, scatter } from "./numbers.js";
import type { Plane } from "./plane.js";
import { lightOf } from "./shade.js";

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

/** What lies on a path that runs outwards. */
export interface Profile {
  readonly along: number;
  readonly levels: Float32Array;
  /** The levels, and then the two tints. */
  readonly channels: readonly Float32Array[];
}

/** How a line of the grid looks in cross-section. */
export interface LineShape {
  /** Its light so many cells from its middle, as a share of that in the middle. */
  shareAt(cells: number): number;
  /** The standard deviations of that light, and of a blur that would give it its flanks. */
  readonly spreadCells: number;
  readonly flankCells: number;
  /** How many levels a phone's sharpening may darken the ground, so many cells from its middle. */
  haloAt(cells: number): number;
  /** Within this many cells of its middle, a line outshines the screen's edge. */
  readonly glareCells: number;
  /** The standard deviation of the blur on its flanks. */
  readonly blurCells: number;
}

/** Profiles are read this far to each side of a line, which misses both it and a dot in the cell's middle. */
export const ASIDE_CELLS = 0.3;
const HALO_CELLS = 0.3;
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
  /** A step on a profile is the difference between the means of this many samples on each side. */
  readonly stepSamples: number;
  /** Of such a difference. */
  readonly noise: number;
  /** A line that is clear of the edge, and of coloured outer cells. */
  readonly innerLine: number;
  readonly line: LineShape;
  readonly #planes: readonly Plane[];
  readonly #lattice: Lattice;

  /** The planes are the brightness and the two tints. */
  constructor(planes: readonly Plane[], lattice: Lattice, side: Side) {
    this.side = side;
    this.#planes = planes;
    this.#lattice = lattice;
    const [low, high] = lattice.bounds[side.axis];
    this.samplesPerCell = Math.max(16, Math.round(lattice.cellPixels[side.axis] / planes[0].scale));
    this.lastLine = side.sign > 0 ? high : -low;
    this.firstOut = this.lastLine - 3;
    this.lastOut = this.lastLine + 1 + Math.ceil(REACH * (high - low));
    this.lines = range(...lattice.bounds[1 - side.axis]);
    this.profiles = this.lines.flatMap((line) =>
      [line - ASIDE_CELLS, line + ASIDE_CELLS].map((along) => {
        const channels = this.#read(planes, along, BREADTH_CELLS);
        return { along, levels: channels[0], channels };
      }),
    );
    this.innerLine = this.lastLine - 2;
    this.line = this.#measureLine();
    this.stepSamples = Math.max(4, Math.round(2 * this.line.blurCells * this.samplesPerCell));
    this.noise = this.#measureNoise();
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

  /** The brightness on a path, averaged over a breadth in cells. */
  levelsOn(along: number, breadth: number): Float32Array {
    return this.#read(this.#planes.slice(0, 1), along, breadth)[0];
  }

  /** The mean between two places. It is NaN if they reach past the photo or the strip. */
  meanBetween(values: ArrayLike<number>, from: number, to: number): number {
    return mean(range(this.sampleOf(from), this.sampleOf(to)).map((sample) => values[sample]));
  }

  #read(planes: readonly Plane[], along: number, breadth: number): Float32Array[] {
    const channels = planes.map(() => new Float32Array(this.sampleOf(this.lastOut) + 1));
    const count = clamp(Math.round(breadth * this.samplesPerCell), 2, 12);
    for (let sample = 0; sample < channels[0].length; sample++) {
      const from = this.toPhoto(along - breadth / 2, this.outOf(sample));
      const to = this.toPhoto(along + breadth / 2, this.outOf(sample));
      for (let share = 0.5 / count; share < 1; share += 1 / count) {
        const x = from[0] + share * (to[0] - from[0]);
        const y = from[1] + share * (to[1] - from[1]);
        for (let channel = 0; channel < planes.length; channel++)
          channels[channel][sample] += planes[channel].at(x, y) / count;
      }
    }
    return channels;
  }

  /** Lines, dots and mouldings are the same on both sides of a line, so only noise tells the two profiles apart. */
  #measureNoise(): number {
    const { stepSamples, profiles } = this;
    const start = this.sampleOf(this.lastLine - 1);
    const changes = this.lines.flatMap((_, index) => {
      const apart = profiles[2 * index].levels.map((level, at) => level - profiles[2 * index + 1].levels[at]);
      return range(start, start + 3 * this.samplesPerCell, stepSamples).map((at) =>
        mean(range(1, stepSamples).map((offset) => apart[at + offset] - apart[at - offset])),
      );
    });
    return Math.max(0.2, scatter(changes) / Math.SQRT2);
  }

  /** The inner line above its ground, from its middle outwards. */
  #crossSection(convert: (level: number) => number): number[] {
    const middle = this.sampleOf(this.innerLine);
    const half = Math.floor(0.45 * this.samplesPerCell);
    const both = (levels: Float32Array, offset: number): number =>
      convert(levels[middle - offset]) + convert(levels[middle + offset]);
    return range(0, half).map(
      (offset) => median(this.profiles.map(({ levels }) => both(levels, offset) - both(levels, half))) / 2,
    );
  }

  #measureLine(): LineShape {
    const { samplesPerCell } = this;
    const heights = this.#crossSection((level) => level);
    // Past its darkest place, the ground rises again out of a halo, or towards a dot.
    const trough = heights.indexOf(Math.min(...heights));
    const [levels, lights] = [heights, this.#crossSection(lightOf)].map((values) =>
      values
        .slice(0, trough + 1)
        .map((value) => (value - values[trough]) / (Math.max(...values) - values[trough])),
    );
    const haloEnd = Math.min(trough + 4, Math.floor(HALO_CELLS * samplesPerCell));
    const halo = haloEnd > trough ? heights[haloEnd] - heights[trough] : 0;
    const cellsTo = (shares: number[], share: number): number => {
      const past = shares.findIndex((value, offset) => offset > shares.indexOf(1) && value < share);
      return past < 0
        ? 0.45
        : (past - (share - shares[past]) / (shares[past - 1] - shares[past])) / samplesPerCell;
    };
    const blurCells = (cellsTo(levels, 0.3) - cellsTo(levels, 0.8)) / 1.1;
    return {
      shareAt(cells) {
        const offset = Math.abs(cells) * samplesPerCell;
        const whole = Math.floor(offset);
        return whole + 1 < lights.length
          ? lights[whole] + (offset - whole) * (lights[whole + 1] - lights[whole])
          : 0;
      },
      haloAt: (cells) => (cells * samplesPerCell < haloEnd ? halo : 0),
      spreadCells: cellsTo(lights, Math.exp(-0.5)),
      flankCells: (cellsTo(lights, 0.3) - cellsTo(lights, 0.8)) / 0.9,
      glareCells: Math.min(0.4, cellsTo(levels, 0.5) + 2 * blurCells + 1 / samplesPerCell),
      blurCells,
    };
  }
}
