import type { Chip, Control, ControlKind } from "../../chips/chip.js";
import { deepFreeze } from "../support/freeze.js";
import { type Controls, isAlignment, type Scope } from "./controls.js";
import type { Setting } from "./preferences.js";

export const CONTROL_KINDS = deepFreeze<ControlKind[]>(["picture", "option", "geometry", "alignment"]);

/** Gives the value to use in place of a stored one. It is asked of the user's settings, and with `ofAll` of the rest too. */
export type Replacement = (control: Setting, stored: number) => number;

/** Hands the controls' values to the chip's driver, and passes over a kind whose stored values have not changed. */
export class ControlLoader {
  readonly #chip: Chip;
  readonly #controls: Controls;
  readonly #byKind: Partial<Record<ControlKind, Control[]>> = {};
  /** The fingerprint of what the driver has, where that is just what is stored. */
  readonly #loaded: Partial<Record<ControlKind, string>> = {};

  constructor(chip: Chip, controls: Controls) {
    this.#chip = chip;
    this.#controls = controls;
    for (const control of chip.controls) (this.#byKind[control.kind] ??= []).push(control);
  }

  /** Returns whether there was anything to do. */
  loadKind(kind: ControlKind, scope: Scope, replace?: Replacement, ofAll = false): boolean {
    const controls = this.#byKind[kind];
    if (!controls) return false;
    const isReplaced = replace && (ofAll || !isAlignment(controls[0]));
    const fingerprint = isReplaced ? undefined : this.#controls.fingerprint(controls[0], scope);
    if (fingerprint && fingerprint === this.#loaded[kind]) return false;
    this.#loaded[kind] = fingerprint;
    this.#controls.getEach(controls, scope, (control, value) =>
      this.#chip.setControl(control.name, isReplaced ? replace(control, value) : value),
    );
    return true;
  }

  loadOne(setting: Setting, scope: Scope, replace?: Replacement, ofAll = false): void {
    if (setting.kind === "preference") return;
    const value = this.#controls.get(setting, scope);
    this.#loaded[setting.kind] = undefined;
    const isReplaced = replace && (ofAll || !isAlignment(setting));
    this.#chip.setControl(setting.name, isReplaced ? replace(setting, value) : value);
  }
}
