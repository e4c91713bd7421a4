import { FIELD_RATES_HZ, type FieldHz } from "../../chips/signal.js";
import type { ControlRow } from "../../modules/console/commands/controls.js";
import type { Question } from "../../modules/support/progress.js";
import type { GeometryTruth } from "../../simulator/deflection.js";
import {
  figuresOf,
  placeInPicture,
  type Raster,
  RIGHT_SIZE_PERCENT,
  type ScreenFigures,
} from "../../simulator/raster.js";
import type { Rig } from "./rig.js";

export interface WorstErrors {
  readonly heightErrorPercent: number;
  readonly centreErrorPercent: number;
  /** These three only where the chip has an east-west drive. */
  readonly widthErrorPercent?: number;
  readonly pincushionErrorPercent?: number;
  readonly trapeziumErrorPercent?: number;
}

/** The picture that the tube model makes of the set's geometry values for one field rate. */
export function rasterAt(rig: Rig, fieldHz: FieldHz): Raster {
  const { rows } = rig.list<ControlRow>(`controls field-hz=${fieldHz}`);
  const value = (name: string): number | undefined =>
    rows.find((row) => row.name === name)?.value as number | undefined;
  return rig.set.deflection.raster(fieldHz, {
    size: value("v-size"),
    position: value("v-position"),
    subPosition: value("v-sub-position"),
    linearity: value("v-linearity"),
    sCorrection: value("v-s-correction"),
    hPhase: value("h-phase"),
    vPhase: value("v-phase"),
    slope: value("v-slope"),
    width: value("h-size"),
    parabola: value("pincushion"),
    corner: value("corner"),
    trapezium: value("trapezium"),
    zoom: value("v-zoom"),
  });
}

/** The figures of that picture: those of its scan, and those on the screen. */
export function truthAt(rig: Rig, fieldHz: FieldHz): GeometryTruth & ScreenFigures {
  const raster = rasterAt(rig, fieldHz);
  return { ...raster.scan, ...figuresOf(raster) };
}

/** The size of each error at whichever field rate is worse. */
export function worstErrors(rig: Rig): WorstErrors {
  return worstOf(
    rig,
    FIELD_RATES_HZ.map((fieldHz) => truthAt(rig, fieldHz)),
  );
}

/** The size of each error in what the tube is getting now. */
export function errorsShown(rig: Rig): WorstErrors {
  const raster = shownRaster(rig);
  return worstOf(rig, [{ ...raster.scan, ...figuresOf(raster) }]);
}

function worstOf(rig: Rig, truths: readonly (GeometryTruth & ScreenFigures)[]): WorstErrors {
  const worst = (errorOf: (truth: (typeof truths)[number]) => number): number =>
    Math.round(100 * Math.max(...truths.map((truth) => Math.abs(errorOf(truth))))) / 100;
  const vertical = {
    heightErrorPercent: worst((truth) => truth.heightErrorPercent),
    centreErrorPercent: worst((truth) => truth.centreErrorPercent),
  };
  if (!shownRaster(rig).eastWest) return vertical;
  return {
    ...vertical,
    widthErrorPercent: worst((truth) => 100 * (truth.widthPercent / RIGHT_SIZE_PERCENT - 1)),
    pincushionErrorPercent: worst((truth) => truth.pincushionPercent),
    trapeziumErrorPercent: worst((truth) => truth.trapeziumPercent),
  };
}

function shownRaster({ set }: Pick<Rig, "set">): Raster {
  return set.deflection.raster(set.chip.fieldHz);
}

/** What an owner would read off the overscan ruler now, to the nearest percent: top, bottom, left and right. */
export function readRuler(rig: Pick<Rig, "set">, overscanPercent = 5): number[] {
  const raster = shownRaster(rig);
  const screenEdge = 50 - overscanPercent;
  if (raster.eastWest) {
    const reach = (screenEdge * RIGHT_SIZE_PERCENT) / 100 ** 2;
    return [
      placeInPicture(raster, 0.5, 0.5 - reach).y,
      1 - placeInPicture(raster, 0.5, 0.5 + reach).y,
      placeInPicture(raster, 0.5 - reach, 0.5).x,
      1 - placeInPicture(raster, 0.5 + reach, 0.5).x,
    ].map(wholePercent);
  }
  const { heightErrorPercent, centreErrorPercent, horizontalErrorPercent } = raster.scan;
  const height = 1 + heightErrorPercent / 100;
  return [
    50 - (screenEdge + centreErrorPercent) / height,
    50 - (screenEdge - centreErrorPercent) / height,
    overscanPercent - horizontalErrorPercent,
    overscanPercent + horizontalErrorPercent,
  ].map(Math.round);
}

/** What the side ruler shows just clear of the screen's round corners: top left, top right, bottom left, bottom right. */
export function readCorners(rig: Pick<Rig, "set">): number[] {
  const raster = shownRaster(rig);
  return [0.05, 0.95]
    .flatMap((y) => [placeInPicture(raster, 0, y).x, 1 - placeInPicture(raster, 1, y).x])
    .map(wholePercent);
}

/** Where an owner would leave the slope, having turned it until the blanking meets the picture's middle line. */
function slopeByEye({ set }: Pick<Rig, "set">): number {
  const misses = Array.from({ length: set.chip.stepsOf("vSlope")! }, (_, slope) =>
    Math.abs(set.deflection.raster(set.chip.fieldHz, { slope }).shownRows.to - 0.5),
  );
  return misses.indexOf(Math.min(...misses));
}

/** The console lines of an owner who looks at the screen. None for a question that the tube model cannot answer. */
export function repliesFromScreen(rig: Pick<Rig, "set">, { readings, controls }: Question): string[] {
  if (controls.join() === "v-slope") return [`adjust v-slope ${slopeByEye(rig)}`, "answer"];
  if (readings[0]?.name !== "top") return [];
  const corners = readings.length > 4 ? readCorners(rig) : [];
  return [`answer ${[...readRuler(rig), ...corners].join(" ")}`];
}

function wholePercent(share: number): number {
  return Math.round(100 * share);
}
