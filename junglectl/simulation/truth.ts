import { FIELD_RATES_HZ, type FieldHz } from "../../chips/signal.js";
import type { ControlRow } from "../../modules/console/commands/controls.js";
import type { GeometryTruth } from "../../simulator/deflection.js";
import type { Rig } from "./rig.js";

export interface WorstErrors {
  readonly heightErrorPercent: number;
  readonly centreErrorPercent: number;
}

/** What the tube model makes of the set's geometry values for one field rate. */
export function truthAt(rig: Rig, fieldHz: FieldHz): GeometryTruth {
  const { rows } = rig.list<ControlRow>(`controls field-hz=${fieldHz}`);
  const value = (name: string): number | undefined =>
    rows.find((row) => row.name === name)?.value as number | undefined;
  return rig.set.deflection.truthFor(fieldHz, {
    size: value("v-size"),
    position: value("v-position"),
    subPosition: value("v-sub-position"),
    linearity: value("v-linearity"),
    sCorrection: value("v-s-correction"),
    hPhase: value("h-phase"),
    vPhase: value("v-phase"),
  });
}

/** The size of each error at whichever field rate is worse. */
export function worstErrors(rig: Rig): WorstErrors {
  const truths = FIELD_RATES_HZ.map((fieldHz) => truthAt(rig, fieldHz));
  const worst = (name: keyof WorstErrors): number =>
    Math.round(100 * Math.max(...truths.map((truth) => Math.abs(truth[name])))) / 100;
  return { heightErrorPercent: worst("heightErrorPercent"), centreErrorPercent: worst("centreErrorPercent") };
}

/** What an owner would read off the overscan ruler now, to the nearest percent: top, bottom, left and right. */
export function readRuler({ set }: Rig, overscanPercent = 5): number[] {
  const { heightErrorPercent, centreErrorPercent, horizontalErrorPercent } = set.deflection.truth(
    set.chip.fieldHz,
  );
  const screenEdge = 50 - overscanPercent;
  const height = 1 + heightErrorPercent / 100;
  return [
    50 - (screenEdge + centreErrorPercent) / height,
    50 - (screenEdge - centreErrorPercent) / height,
    overscanPercent - horizontalErrorPercent,
    overscanPercent + horizontalErrorPercent,
  ].map(Math.round);
}
