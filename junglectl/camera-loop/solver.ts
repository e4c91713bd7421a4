/** The firmware's geometry solver, run on the computer one measurement at a time. */
import { chipInfo } from "../../chips/catalogue/processors.js";
import type { GeometryAxis } from "../../chips/chip.js";
import type { FieldHz } from "../../chips/signal.js";
import { type RasterErrors, type RasterGauge, solveGeometry } from "../../modules/alignment/closed-loop.js";
import type { Profile } from "../../modules/board/profile.js";
import { Controls } from "../../modules/controls/controls.js";
import { Document } from "../../modules/settings/document.js";
import { RECORD } from "../../modules/settings/settings.js";
import { Refusal } from "../../modules/support/refusal.js";
import type { Work } from "../../modules/support/tasks.js";
import { RESOLUTION } from "./targets.js";

export type Values = Readonly<Record<string, number>>;

const MAX_PHOTOS = 8;
/** The first two photos show which way and how far the controls move the picture. */
const TRUSTED_ERRORS = [0, 0, 0.02, 0.04];

/** The chip's controls whose effect a photo shows. */
export function axesOf(profile: Profile): GeometryAxis[] {
  const { geometry } = chipInfo(profile.chip, profile.fields, profile).abilities;
  return geometry.filter(({ quantity }) => quantity in RESOLUTION);
}

/** How far a move typically takes each quantity. One that two controls move, in directions unknown, is left out. */
export function expectedOf(profile: Profile, from: Values, to: Values): RasterErrors {
  const axes = axesOf(profile);
  const stepsOf = ({ control }: GeometryAxis): number => to[control] - from[control];
  const alone = axes.filter(
    ({ quantity }) => !axes.some((other) => other.alsoMoves?.[quantity] && stepsOf(other)),
  );
  return Object.fromEntries(alone.map((axis) => [axis.quantity, Math.abs(stepsOf(axis) * axis.perStep)]));
}

/** It moves a copy of the controls, under the profile's limits. Nothing here reaches the set. */
export class Solver {
  readonly #controls: Controls;
  readonly #fieldHz: FieldHz;
  readonly #names: readonly string[];
  readonly #work: Work<unknown>;
  #measured: RasterErrors | undefined;

  constructor(profile: Profile, fieldHz: FieldHz, values: Values) {
    const chip = chipInfo(profile.chip, profile.fields, profile);
    const documents = { user: new Document(RECORD.user), alignment: new Document(RECORD.alignment) };
    const controls = new Controls(profile, chip.controls, documents);
    for (const [name, value] of Object.entries(values))
      controls.set(controls.named(name), value, { fieldHz });
    this.#controls = controls;
    this.#fieldHz = fieldHz;
    this.#names = Object.keys(values);

    const gauge: RasterGauge = {
      resolution: RESOLUTION,
      maxRounds: MAX_PHOTOS,
      trustedErrors: TRUSTED_ERRORS,
      measure: () => this.#awaitMeasurement(),
    };
    // A move goes nowhere: the caller collects the values.
    const parts = { board: { chip }, controls, picture: { *catchUp(): Work {} } };
    this.#work = solveGeometry(parts, gauge, fieldHz, () => {});
  }

  get values(): Values {
    const controls = this.#controls;
    const scope = { fieldHz: this.#fieldHz };
    return Object.fromEntries(this.#names.map((name) => [name, controls.get(controls.named(name), scope)]));
  }

  /** Takes the errors at the present values, and moves them. Returns whether it needs no further measurement. */
  step(errors: RasterErrors): boolean {
    this.#measured = errors;
    try {
      for (;;) {
        const { done, value } = this.#work.next();
        if (done || value === Infinity) return done === true;
      }
    } catch (error) {
      // The values are then the best that the limits allow, and the owner is told what is left.
      if (error instanceof Refusal && error.message.includes("out of reach")) return true;
      throw error;
    }
  }

  *#awaitMeasurement(): Work<RasterErrors> {
    while (!this.#measured) yield Infinity;
    const errors = this.#measured;
    this.#measured = undefined;
    return errors;
  }
}
