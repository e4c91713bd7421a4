// Finds the edge of the visible screen around a grid.
import { HALF_SIZES, type PhotoSize, type View, viewOf } from "./camera.js";
import { type EdgeCandidate, findEdgeCandidates } from "./edge-candidates.js";
import type { Lattice } from "./lattice.js";
import { findLineEnds } from "./line-ends.js";
import { lowestBy, mean, median, type Point, sum } from "./numbers.js";
import { cornerCost, looksOf, seamCost } from "./outline-looks.js";
import { DOUBT_COST, type EdgePoint, type Outline, OutlineFitter, type Survey } from "./outline.js";
import { PhotoRefusal } from "./refusal.js";
import { findStations } from "./stations.js";
import type { Side, Strip } from "./strip.js";

/** One side of the screen, in the cells of its strip. */
export interface Border extends Survey {
  outAt(along: number): number;
}

export interface Screen {
  /** Left, right, top and bottom. */
  readonly borders: readonly Border[];
  readonly points: readonly EdgePoint[];
  readonly camera: readonly number[];
}

export interface FoundScreen {
  readonly screen: Screen;
  /** Outlines that are nearly as likely, each with the side on which it differs most. */
  readonly rivals: readonly { readonly side: Side; readonly screen: Screen }[];
}

/** The share of the upright sides, and of the level ones, that is taken to be straight. */
const STRAIGHT_SHARES = [0.72, 0.8];
/** An outline that costs less than this more than the best could as well be the screen's. */
const CLEAR_LEAD = 2;
const MOST_STARTS = 30;
/** A side that is doubted more has next to nothing on it that looks like an edge. */
const WORST_DOUBT = 0.58;
const MOST_RIVALS = 3;
/** Outlines that are nearer than this, in half widths, are the same one. */
const SAME_EDGE = 0.008;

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

function surveySides(lattice: Lattice, strips: readonly Strip[]): Survey[] {
  const allEnds = strips.map((strip) => findLineEnds(strip, lattice));
  const reaches = allEnds.map((ends, index) => strips[index].side.sign * median(ends.map(({ out }) => out)));
  const halfWidthPixels = ((reaches[1] - reaches[0]) * lattice.cellPixels[0]) / 2;
  return strips.map((strip, index) => {
    const ends = allEnds[index];
    if (ends.filter(({ kind }) => kind === "photo").length > 0.3 * ends.length) throw cutOff(strip.side);
    const { axis } = strip.side;
    const [low, high] = axis === 0 ? reaches.slice(2) : reaches;
    const margin = ((1 - STRAIGHT_SHARES[axis]) * (high - low)) / 2;
    const span: Point = [low + margin, high - margin];
    const cellSize = lattice.cellPixels[axis] / halfWidthPixels;
    return { strip, ends, span, stations: findStations(strip, ends, span), cellSize };
  });
}

function borderOf(view: View, survey: Survey): Border {
  const { strip } = survey;
  const { axis, sign } = strip.side;
  const outAt = (along: number): number => {
    const reachAt = (out: number): number => sign * view.toScreen(strip.toPhoto(along, out))[axis];
    let out = strip.lastLine;
    for (let round = 0; round < 3; round++)
      out += (HALF_SIZES[axis] - reachAt(out)) / (reachAt(out + 0.5) - reachAt(out - 0.5));
    return out;
  };
  return { ...survey, outAt };
}

/** An outline from every likely way to take one candidate from each side. The best first. */
function outlinesOf(size: PhotoSize, surveys: readonly Survey[], fitter: OutlineFitter): Outline[] {
  const choices = surveys.map(({ strip, stations }) => {
    const candidates = findEdgeCandidates(stations);
    if (candidates.length === 0) throw unclearEdge(`at the ${strip.side.name}`);
    return candidates;
  });
  const looks = new Map(choices.flat().map((edge) => [edge, looksOf(edge)]));
  const starts = choices
    .reduce<EdgeCandidate[][]>(
      (partial, side) => partial.flatMap((edges) => side.map((edge) => [...edges, edge])),
      [[]],
    )
    .map((edges) => ({
      edges,
      cost:
        DOUBT_COST * sum(edges.map(({ doubt }) => doubt)) + seamCost(edges.map((edge) => looks.get(edge)!)),
    }))
    .sort((left, right) => left.cost - right.cost);
  const outlines: Outline[] = [];
  for (const start of starts.slice(0, MOST_STARTS)) {
    if (outlines.some(({ cost }) => cost + 2 * CLEAR_LEAD < start.cost)) break;
    const { edges, camera, cost } = fitter.settle(start.edges);
    outlines.push({
      edges,
      camera,
      cost: cost + seamCost(edges.map(looksOf)) + cornerCost(viewOf(camera, size), surveys),
    });
  }
  return outlines.filter(({ cost }) => Number.isFinite(cost)).sort((left, right) => left.cost - right.cost);
}

/** In half widths, where the two are furthest apart. */
function gapBetween(one: Border, other: Border): number {
  const places = [...one.span, mean(one.span)];
  return one.cellSize * Math.max(...places.map((along) => Math.abs(one.outAt(along) - other.outAt(along))));
}

/** The strips are the left, right, top and bottom ones. */
export function findScreen(size: PhotoSize, lattice: Lattice, strips: readonly Strip[]): FoundScreen {
  const surveys = surveySides(lattice, strips);
  const fitter = new OutlineFitter(size, surveys);
  const outlines = outlinesOf(size, surveys, fitter);
  if (outlines.length === 0) throw unclearEdge("around the grid");

  const unseen = outlines[0].edges.findIndex(({ doubt }) => doubt > WORST_DOUBT);
  if (unseen >= 0) throw unclearEdge(`at the ${strips[unseen].side.name}`);

  const screens: Screen[] = [];
  for (const { edges, camera } of outlines.filter(({ cost }) => cost < outlines[0].cost + CLEAR_LEAD)) {
    const borders = surveys.map((survey) => borderOf(viewOf(camera, size), survey));
    const isKnown = screens.some((known) =>
      known.borders.every((border, side) => gapBetween(border, borders[side]) < SAME_EDGE),
    );
    if (!isKnown) screens.push({ borders, camera, points: edges.flatMap((edge) => fitter.pointsOf(edge)) });
  }
  const [screen, ...others] = screens;
  const rivals = others.slice(0, MOST_RIVALS).map((rival) => {
    const gaps = rival.borders.map((border, side) => ({
      border,
      gap: gapBetween(border, screen.borders[side]),
    }));
    return { side: lowestBy(gaps, ({ gap }) => -gap).border.strip.side, screen: rival };
  });
  return { screen, rivals };
}
