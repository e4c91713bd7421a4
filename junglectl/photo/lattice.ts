// Grows a grid from a seed, crossing by crossing, without yet knowing which line is which.
import { type Crossing, findCrossing } from "./crossing.js";
import { MOST_CELLS } from "./figures.js";
import { fitLinear } from "./least-squares.js";
import { distance, dot, mean, median, type Point, range } from "./numbers.js";
import { type Plane, planeFor } from "./plane.js";
import { findSeeds, type Seed } from "./seeds.js";

/** Columns and rows count from the seed. */
export interface Node extends Crossing {
  readonly column: number;
  readonly row: number;
}

export type CellMap = (column: number, row: number) => Point;

export interface Lattice {
  readonly nodes: readonly Node[];
  /** Smooth, and good for a few cells past the last node. */
  readonly toPhoto: CellMap;
  /** The first and last column, and the first and last row. */
  readonly bounds: readonly [columns: Point, rows: Point];
  readonly cellPixels: Point;
  readonly contrast: number;
}

const FEWEST_NODES = 12;
const LEAST_CONTRAST = 3;
/** A dark band leaves lines much fainter than the seed's. */
const FAINTEST_SHARE = 0.08;
const STRAY_CELLS = 0.07;
/** How many lines a dark band or a reflection may hide altogether. */
const WIDEST_GAP = 6;
const TRIES_PER_NODE = 3;
const SEEDS_PER_PLANE = 25;
const LARGEST_SEED_PLANE = 5e6;

function cubicTerms(column: number, row: number): number[] {
  const [x, y] = [column / 10, row / 10];
  return [1, x, y, x * x, x * y, y * y, x * x * x, x * x * y, x * y * y, y * y * y];
}

/** Holds the bends back while there are too few nodes to show them. */
const STIFFNESS = [0, 0, 0, 0.003, 0.003, 0.003, 0.003, 0.003, 0.003, 0.003];

function fitMap(nodes: readonly Node[]): CellMap {
  const rows = nodes.map(({ column, row }) => cubicTerms(column, row));
  const [forX, forY] = [0, 1].map((axis) =>
    fitLinear(
      rows,
      nodes.map(({ at }) => at[axis]),
      STIFFNESS,
    ),
  );
  return (column, row) => {
    const terms = cubicTerms(column, row);
    return [dot(terms, forX), dot(terms, forY)];
  };
}

function expectedAt(toPhoto: CellMap, column: number, row: number): Seed {
  const step = (from: Point, to: Point): Point => [to[0] - from[0], to[1] - from[1]];
  return {
    at: toPhoto(column, row),
    across: step(toPhoto(column - 0.5, row), toPhoto(column + 0.5, row)),
    down: step(toPhoto(column, row - 0.5), toPhoto(column, row + 0.5)),
  };
}

function boundsOf(nodes: readonly Node[]): Lattice["bounds"] {
  const ends = (values: number[]): Point => [Math.min(...values), Math.max(...values)];
  return [ends(nodes.map(({ column }) => column)), ends(nodes.map(({ row }) => row))];
}

function keyOf(column: number, row: number): number {
  return column * 1000 + row;
}

/** Clutter makes a crossing here and there, but not one with neighbours. */
function withNeighbours(nodes: readonly Node[]): Node[] {
  const keys = new Set(nodes.map(({ column, row }) => keyOf(column, row)));
  const steps = [keyOf(1, 0), keyOf(-1, 0), keyOf(0, 1), keyOf(0, -1)];
  return nodes.filter(
    ({ column, row }) => steps.filter((step) => keys.has(keyOf(column, row) + step)).length >= 2,
  );
}

function grow(pyramid: readonly Plane[], seed: Seed): Lattice | undefined {
  const { at, across, down } = seed;
  const cell = Math.min(Math.hypot(...across), Math.hypot(...down));
  const plane = planeFor(pyramid, cell, 18);
  const first = findCrossing(plane, seed, LEAST_CONTRAST);
  if (!first) return undefined;
  let toPhoto: CellMap = (column, row) => [
    at[0] + column * across[0] + row * down[0],
    at[1] + column * across[1] + row * down[1],
  ];
  const look = (column: number, row: number, share: number): Crossing | undefined =>
    findCrossing(plane, expectedAt(toPhoto, column, row), Math.max(LEAST_CONTRAST, share * first.contrast));
  const skipsLines = (look(0.5, 0, 0.5) && look(-0.5, 0, 0.5)) || (look(0, 0.5, 0.5) && look(0, -0.5, 0.5));
  if (skipsLines) return undefined;

  const found = new Map<number, Node>();
  const tries = new Map<number, number>();
  let nodes: Node[] = [{ ...first, column: 0, row: 0 }];
  for (let reach = 1; reach <= WIDEST_GAP;) {
    const [columns, rows] = boundsOf(nodes).map(([low, high]) => range(low - reach, high + reach));
    if (Math.max(columns.length, rows.length) > MOST_CELLS + 3 * WIDEST_GAP) break;
    for (const row of rows) {
      for (const column of columns) {
        const key = keyOf(column, row);
        const tried = tries.get(key) ?? 0;
        if (found.has(key) || tried >= (reach === 1 ? TRIES_PER_NODE : 1)) continue;
        tries.set(key, tried + 1);
        const crossing = look(column, row, FAINTEST_SHARE);
        if (crossing) found.set(key, { ...crossing, column, row });
      }
    }
    const before = nodes.length;
    const linked = withNeighbours([...found.values()]);
    if (linked.length < 6) return undefined;
    const rough = fitMap(linked);
    nodes = withNeighbours(
      linked.filter((node) => distance(node.at, rough(node.column, node.row)) < STRAY_CELLS * cell),
    );
    if (nodes.length < 6) return undefined;
    toPhoto = fitMap(nodes);
    if (nodes.length < before) break;
    reach = nodes.length > before ? 1 : reach + 1;
  }
  if (nodes.length < FEWEST_NODES) return undefined;
  // A reflection or a circle may have hidden from the seed the lines that it skips.
  const skipping = (right: number, down: number): number =>
    nodes.filter(({ column, row }) => look(column + right, row + down, 0.3)).length / nodes.length;
  if (skipping(0.5, 0) > 0.5 || skipping(0, 0.5) > 0.5) return undefined;
  const whole = nodes.filter(({ isWhole }) => isWhole);
  if (whole.length > nodes.length / 2) toPhoto = fitMap(whole);
  const bounds = boundsOf(nodes);
  const middle = expectedAt(toPhoto, mean(bounds[0]), mean(bounds[1]));
  const cellPixels: Point = [Math.hypot(...middle.across), Math.hypot(...middle.down)];
  return { nodes, toPhoto, bounds, cellPixels, contrast: median(nodes.map(({ contrast }) => contrast)) };
}

/** Every grid in the photo, those with large cells first. A tiled wall is one too. */
export function* findLattices(pyramid: readonly Plane[]): Generator<Lattice> {
  const known: Lattice[] = [];
  const isKnown = ({ at }: Seed): boolean =>
    known.some(({ nodes, cellPixels }) => nodes.some((node) => distance(node.at, at) < cellPixels[0]));
  for (const plane of pyramid.filter(({ levels }) => levels.length <= LARGEST_SEED_PLANE).reverse()) {
    let tried = 0;
    for (const seed of findSeeds(plane)) {
      if (isKnown(seed)) continue;
      if (++tried > SEEDS_PER_PLANE) break;
      const lattice = grow(pyramid, seed);
      if (!lattice) continue;
      known.push(lattice);
      yield lattice;
    }
  }
}
