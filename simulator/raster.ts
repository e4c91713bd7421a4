/**
 * Where the picture lands on the glass, as seen from far away. Places are shares of the nominal picture or of the
 * visible 4:3 screen, from the top left.
 */
import type { GeometryTruth } from "./deflection.js";
import type { EastWestDrive } from "./scan-curves.js";

export interface Place {
  readonly x: number;
  readonly y: number;
}

/** What a tube, its yoke and the line stage do to a scan, whatever the registers. */
export interface TubeShape {
  /** The flat face stretches the edges, so a scan that slows to this ratio there looks even. */
  readonly evenSRatio: number;
  readonly widthGain: number;
  /** How much longer a line is at the top and bottom of a right scan, before `corner` takes its share back. */
  readonly bow: number;
  readonly corner: number;
  /** How much longer the top line of a right scan is than the bottom one. */
  readonly keystone: number;
  /** Clockwise. */
  readonly rotationDegrees: number;
}

export interface Raster {
  readonly scan: GeometryTruth;
  readonly tube: TubeShape;
  readonly eastWest?: EastWestDrive;
  /** The part of the picture's height that the chip does not blank. */
  readonly shownRows: { readonly from: number; readonly to: number };
}

export interface ScreenFigures {
  /** The nominal picture through its middle, against the screen. */
  readonly widthPercent: number;
  readonly heightPercent: number;
  /** Of the picture's middle point. Right and down are positive. */
  readonly centreXPercent: number;
  readonly centreYPercent: number;
  /** Of the point midway between its top and bottom edges. */
  readonly edgeCentreYPercent: number;
  /** How much wider it is at the screen's top and bottom than at its own middle. */
  readonly pincushionPercent: number;
  /** How much wider it is at the screen's top than at its bottom. */
  readonly trapeziumPercent: number;
  /** How much of the pincushion is more than a parabola through the places half as far out. */
  readonly cornerPercent: number;
  /** How much taller its upper half is than its lower. */
  readonly linearityPercent: number;
  readonly rotationDegrees: number;
}

/** A right picture has 5% hidden at each edge. */
const VISIBLE_SHARE = 0.9;
export const RIGHT_SIZE_PERCENT: number = 100 / VISIBLE_SHARE;
const ASPECT = 4 / 3;
/** The slope of x − x³ where the S ratio is measured. */
const S_SLOPE_AT_EDGE = -1.08;
/** The curves below are those of the picture and the glass, and are not followed far past them. */
const FURTHEST_DEFLECTION = 1.2;

/** A row's distance below the screen's middle, in heights of a right picture. Past the picture it goes on straight. */
function dropOf({ scan, tube }: Raster, row: number): number {
  const x = 2 * row - 1;
  const unevenness = scan.sRatio / tube.evenSRatio;
  const bow = (scan.linearityRatio - 1) / (scan.linearityRatio + 1);
  const s = (1 - unevenness) / (unevenness - S_SLOPE_AT_EDGE);
  const bent = (x + (bow + s * x) * Math.max(0, 1 - x * x)) / 2;
  return scan.centreErrorPercent / 100 + bent * (1 + scan.heightErrorPercent / 100);
}

/** The inverse of `dropOf`. */
export function rowOf(raster: Raster, drop: number): number {
  let [low, high] = [-2, 3];
  while (high - low > 1e-7) {
    const middle = (low + high) / 2;
    if (dropOf(raster, middle) < drop) low = middle;
    else high = middle;
  }
  return low;
}

/** A parabola that is flattened towards the corners, and a tilt, where `at` is -1 at the top and 1 at the bottom. */
function widening(at: number, parabola: number, corner: number, trapezium: number): number {
  const square = Math.min(at * at, FURTHEST_DEFLECTION * FURTHEST_DEFLECTION);
  return parabola * square * (1 - corner * square) - (trapezium * at) / 2;
}

/** A row's length, in widths of a right picture. */
function lengthOf(raster: Raster, row: number): number {
  const { tube, eastWest } = raster;
  const length =
    tube.widthGain * (1 + widening(2 * dropOf(raster, row), tube.bow, tube.corner, tube.keystone));
  if (!eastWest) return length;
  const { width, parabola, corner, trapezium, driveAtTop, driveAtBottom } = eastWest;
  const drive = driveAtTop + (driveAtBottom - driveAtTop) * row;
  return length * width * (1 - widening(drive, parabola, corner, trapezium));
}

/** About the screen's middle. The half angle stands for its tangent, since engines round a sine differently. */
function turn(right: number, down: number, degrees: number): Place {
  const tangent = (degrees * Math.PI) / 360;
  const cosine = (1 - tangent * tangent) / (1 + tangent * tangent);
  const sine = (2 * tangent) / (1 + tangent * tangent);
  return { x: right * cosine - (down * sine) / ASPECT, y: right * sine * ASPECT + down * cosine };
}

export function placeOnScreen(raster: Raster, pictureX: number, pictureY: number): Place {
  const right = (pictureX - 0.5 + raster.scan.horizontalErrorPercent / 100) * lengthOf(raster, pictureY);
  const { x, y } = turn(right, dropOf(raster, pictureY), raster.tube.rotationDegrees);
  return { x: 0.5 + x / VISIBLE_SHARE, y: 0.5 + y / VISIBLE_SHARE };
}

/** The inverse of `placeOnScreen`. It lies outside 0 to 1 where the picture does not reach. */
export function placeInPicture(raster: Raster, screenX: number, screenY: number): Place {
  const { x, y } = turn(screenX - 0.5, screenY - 0.5, -raster.tube.rotationDegrees);
  const row = rowOf(raster, y * VISIBLE_SHARE);
  const fromMiddle = (x * VISIBLE_SHARE) / lengthOf(raster, row);
  return { x: 0.5 + fromMiddle - raster.scan.horizontalErrorPercent / 100, y: row };
}

/** Lengths are taken along the picture's own axes, so that rotation changes none of them. */
export function figuresOf(raster: Raster): ScreenFigures {
  const width = lengthOf(raster, 0.5);
  const widthAt = (screenY: number): number =>
    lengthOf(raster, rowOf(raster, (screenY - 0.5) * VISIBLE_SHARE)) / width;
  const [atTop, atUpper, atMiddle, atLower, atBottom] = [0, 0.25, 0.5, 0.75, 1].map(widthAt);
  const [top, middle, bottom] = [0, 0.5, 1].map((row) => dropOf(raster, row));
  const centre = placeOnScreen(raster, 0.5, 0.5);
  return {
    widthPercent: RIGHT_SIZE_PERCENT * width,
    heightPercent: RIGHT_SIZE_PERCENT * (bottom - top),
    centreXPercent: 100 * (centre.x - 0.5),
    centreYPercent: 100 * (centre.y - 0.5),
    edgeCentreYPercent: (RIGHT_SIZE_PERCENT * (top + bottom)) / 2,
    pincushionPercent: 100 * ((atTop + atBottom) / 2 - 1),
    trapeziumPercent: 100 * (atTop - atBottom),
    cornerPercent: 100 * ((atTop + atBottom) / 2 - atMiddle - 4 * ((atUpper + atLower) / 2 - atMiddle)),
    linearityPercent: 100 * ((middle - top) / (bottom - middle) - 1),
    rotationDegrees: raster.tube.rotationDegrees,
  };
}
