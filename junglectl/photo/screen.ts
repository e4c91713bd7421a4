// Finds the edge of the visible screen around a grid.
import {
  cameraSurprises,
  HALF_HEIGHT,
  HALF_SIZES,
  type PhotoSize,
  roughCamera,
  type View,
  viewOf,
} from "./camera.js";
import { type EdgeCandidate, findEdgeCandidates } from "./edge-candidates.js";
import { bezelLevel } from "./edge-marks.js";
import { placeEdge } from "./edge-points.js";
import type { Lattice } from "./lattice.js";
import { fitRobustly } from "./least-squares.js";
import { findLineEnds, type LineEnd } from "./line-ends.js";
import { distance, mean, median, type Point, range, sum } from "./numbers.js";
import type { Plane } from "./plane.js";
import { PhotoRefusal } from "./refusal.js";
import type { Side, Strip } from "./strip.js";

export interface EdgePoint {
  readonly side: Side;
  readonly at: Point;
  /** In half widths of the screen. */
  readonly deviation: number;
}

/** One side of the screen, in the cells of its strip. */
export interface Border {
  readonly strip: Strip;
  readonly ends: readonly LineEnd[];
  /** The part that is clear of the rounded corners. */
  readonly span: Point;
  readonly edge: EdgeCandidate;
}

export interface Screen {
  /** Left, right, top and bottom. */
  readonly borders: readonly Border[];
  readonly points: readonly EdgePoint[];
  readonly camera: readonly number[];
}

export interface FoundScreen {
  readonly screen: Screen;
  /** Outlines that are nearly as likely, each with a side on which it differs. */
  readonly rivals: readonly { readonly side: Side; readonly screen: Screen }[];
}

interface Outline {
  readonly borders: readonly Border[];
  readonly camera: readonly number[];
  readonly cost: number;
}

/** The share of the upright sides, and of the level ones, that is taken to be straight. */
const STRAIGHT_SHARES = [0.72, 0.8];
/** Errors along an edge go together, so no point is trusted more closely than this, in half widths. */
const LEAST_DEVIATION = 0.0012;
// What a side's doubt and a square corner weigh against the squared errors of the camera's fit.
const DOUBT_COST = 20;
const CORNER_COST = 4;
/** An outline that costs less than this more than the best could as well be the screen's. */
const CLEAR_LEAD = 1.5;

export function edgeErrors(view: View, points: readonly EdgePoint[]): number[] {
  return points.map(
    ({ side: { axis, sign }, at, deviation }) =>
      (sign * view.toScreen(at)[axis] - HALF_SIZES[axis]) / deviation,
  );
}

export function cutOff(side: Side): PhotoRefusal {
  return new PhotoRefusal(
    "cut-off",
    `the ${side.name} of the screen is cut off; step back until the bezel shows on all four sides`,
  );
}

export function unclearEdge(where: string): PhotoRefusal {
  return new PhotoRefusal(
    "no-edge",
    `the screen's edge cannot be made out ${where}; light the bezel evenly, keep reflections off the glass, and leave some of the bezel in the photo on all four sides`,
  );
}

function photoPoint({ strip, edge }: Border, along: number): Point {
  return strip.toPhoto(along, edge.outAt(along));
}

/** In half widths of the screen. */
function cellSize({ strip, span }: Border, halfWidthPixels: number): number {
  return (
    distance(strip.toPhoto(mean(span), strip.lastLine), strip.toPhoto(mean(span), strip.lastLine - 1)) /
    halfWidthPixels
  );
}

function sideMiddles(borders: readonly Border[]): [Point, Point] {
  const [left, right] = borders.map((border) => photoPoint(border, mean(border.span)));
  return [left, right];
}

/** A screen's corners are rounded, so just inside each there is bezel, as there is just outside both sides. */
function cornerCost(plane: Plane, view: View, borders: readonly Border[]): number {
  const levelAt = (x: number, y: number): number => {
    const [photoX, photoY] = view.toPhoto([x, y]);
    return mean(
      [-1, 0, 1].flatMap((right) =>
        [-1, 0, 1].map((down) => plane.at(photoX + right * plane.scale, photoY + down * plane.scale)),
      ),
    );
  };
  const costs = borders.slice(0, 2).flatMap((upright) =>
    borders.slice(2).flatMap((level) => {
      const [x, y] = [upright.strip.side.sign, level.strip.side.sign];
      const corner = levelAt(x * 0.996, y * (HALF_HEIGHT - 0.004));
      const outside = [
        levelAt(x * 1.016, y * (HALF_HEIGHT - 0.1)),
        levelAt(x * 0.9, y * (HALF_HEIGHT + 0.016)),
      ];
      return [upright, level].map(({ edge }, index) => {
        // A bezel is bevelled, and so differs in shade from place to place.
        const tolerance = 2 + 0.2 * corner + 0.5 * Math.min(edge.contrast, 20);
        const mismatch = ((outside[index] - corner) / tolerance) ** 2;
        return Number.isNaN(mismatch) ? 0.5 : Math.min(1, mismatch);
      });
    }),
  );
  return (CORNER_COST * sum(costs)) / 2;
}

function judge(plane: Plane, size: PhotoSize, borders: readonly Border[]): Outline {
  const middles = sideMiddles(borders);
  const points = borders.flatMap((border) => {
    const { strip, span, edge } = border;
    const deviation = LEAST_DEVIATION + 0.3 * edge.slackCells * cellSize(border, distance(...middles) / 2);
    return range(...span, (span[1] - span[0]) / 4).map((along) => ({
      side: strip.side,
      at: photoPoint(border, along),
      deviation,
    }));
  });
  const { values, cost } = fitRobustly(roughCamera(size, ...middles), (camera) => [
    ...edgeErrors(viewOf(camera, size), points),
    ...cameraSurprises(camera),
  ]);
  const doubt = DOUBT_COST * sum(borders.map(({ edge }) => edge.doubt));
  return { borders, camera: values, cost: cost + doubt + cornerCost(plane, viewOf(values, size), borders) };
}

/** Every way to take one candidate from each side, judged by how much it looks like a 4:3 screen. The best first. */
function outlinesOf(plane: Plane, size: PhotoSize, choices: readonly (readonly Border[])[]): Outline[] {
  const doubtOf = (borders: readonly Border[]): number =>
    DOUBT_COST * sum(borders.map(({ edge }) => edge.doubt));
  const sets = choices.reduce<Border[][]>(
    (partial, side) => partial.flatMap((set) => side.map((border) => [...set, border])),
    [[]],
  );
  const outlines: Outline[] = [];
  for (const borders of sets.sort((left, right) => doubtOf(left) - doubtOf(right))) {
    if (outlines.some(({ cost }) => cost + CLEAR_LEAD < doubtOf(borders))) break;
    outlines.push(judge(plane, size, borders));
  }
  return outlines.filter(({ cost }) => Number.isFinite(cost)).sort((left, right) => left.cost - right.cost);
}

/** The strips are the left, right, top and bottom ones. */
export function findScreen(
  plane: Plane,
  size: PhotoSize,
  lattice: Lattice,
  strips: readonly Strip[],
): FoundScreen {
  const allEnds = strips.map((strip) => findLineEnds(strip, lattice));
  const reaches = allEnds.map((ends, index) => strips[index].side.sign * median(ends.map(({ out }) => out)));
  allEnds.forEach((ends, index) => {
    if (ends.filter(({ kind }) => kind === "photo").length > 0.3 * ends.length)
      throw cutOff(strips[index].side);
  });
  const bezel = bezelLevel(strips, allEnds);
  const choices = strips.map((strip, index) => {
    const { axis, name } = strip.side;
    const [low, high] = axis === 0 ? reaches.slice(2) : reaches;
    const margin = ((1 - STRAIGHT_SHARES[axis]) * (high - low)) / 2;
    const span: Point = [low + margin, high - margin];
    const edges = findEdgeCandidates(strip, allEnds[index], span, bezel);
    if (edges.length === 0) throw unclearEdge(`at the ${name}`);
    return edges.map((edge) => ({ strip, ends: allEnds[index], span, edge }));
  });

  const [best, ...others] = outlinesOf(plane, size, choices);
  if (!best) throw unclearEdge("around the grid");
  const halfWidthPixels = distance(...sideMiddles(best.borders)) / 2;
  const rivals = others
    .filter(({ cost }) => cost < best.cost + CLEAR_LEAD)
    .flatMap(({ borders, camera }) => {
      const disputed = best.borders.find((border, index) => {
        const middle = mean(border.span);
        const apartCells = Math.abs(border.edge.outAt(middle) - borders[index].edge.outAt(middle));
        return apartCells * cellSize(border, halfWidthPixels) > 0.015;
      });
      return disputed ? { side: disputed.strip.side, screen: placeScreen(borders, camera) } : [];
    });
  return { screen: placeScreen(best.borders, best.camera), rivals };
}

function placeScreen(borders: readonly Border[], camera: readonly number[]): Screen {
  const halfWidthPixels = distance(...sideMiddles(borders)) / 2;
  const points = borders.flatMap((border) => {
    const { strip, ends, edge, span } = border;
    const places = placeEdge(strip, ends, edge, span);
    if (places.length < 4) throw unclearEdge(`at the ${strip.side.name}`);
    return places.map(({ along, out, deviationCells }) => ({
      side: strip.side,
      at: strip.toPhoto(along, out),
      deviation: Math.hypot(LEAST_DEVIATION, deviationCells * cellSize(border, halfWidthPixels)),
    }));
  });
  return { borders, points, camera };
}

/** A side that runs in a line's glare is traced poorly by itself. This seeks each again, where a fit of all four puts it. */
export function retraceScreen({ borders }: Screen, camera: readonly number[], size: PhotoSize): Screen {
  const view = viewOf(camera, size);
  const retraced = borders.map((border) => {
    const { strip, edge } = border;
    const { axis, sign } = strip.side;
    const reachAt = (along: number, out: number): number =>
      sign * view.toScreen(strip.toPhoto(along, out))[axis];
    const outAt = (along: number): number => {
      const out = edge.outAt(along);
      return (
        out +
        (HALF_SIZES[axis] - reachAt(along, out)) / (reachAt(along, out + 0.5) - reachAt(along, out - 0.5))
      );
    };
    return { ...border, edge: { ...edge, outAt } };
  });
  return placeScreen(retraced, camera);
}
