import type { Chip, Control, ControlKind } from "../../chips/chip.js";
import { deepFreeze } from "../support/freeze.js";
import { type Controls, isAlignment, type Scope } from "./controls.js";
import type { Setting } from "./preferences.js";

export const CONTROL_KINDS = deepFreeze<ControlKind[]>(["picture", "option", "geometry", "alignment"]);

/** Gives the value to use in place of a stored one. It is asked only of the user's settings. */
export interface Replacement {
  /** Replacements with the same key give the same values. */
  readonly key: number;
  value(control: Setting, stored: number): number;
}

/** Hands the controls' values to the chip's driver, and passes over a kind whose stored values have not changed. */
export class ControlLoader {
  readonly #chip: Chip;
  readonly #controls: Controls;
  readonly #byKind: Partial<Record<ControlKind, Control[]>> = {};
  /** The fingerprint of what the driver has, where a whole kind was loaded at once. */
  readonly #loaded: Partial<Record<ControlKind, string>> = {};

  constructor(chip: Chip, controls: Controls) {
    this.#chip = chip;
    this.#controls = controls;
    for (const control of chip.controls) (this.#byKind[control.kind] ??= []).push(control);
  }

  /** Returns whether there was anything to do. */
  loadKind(kind: ControlKind, scope: Scope, replace?: Replacement): boolean {
    const controls = this.#byKind[kind];
    if (!controls) return false;
    const isReplaced = replace && !isAlignment(controls[0]);
    const stored = this.#controls.fingerprint(controls[0], scope);
    const fingerprint = isReplaced ? stored + replace.key : stored;
    if (fingerprint === this.#loaded[kind]) return false;
    this.#loaded[kind] = fingerprint;
    this.#controls.getEach(controls, scope, (control, value) =>
      this.#chip.setControl(control.name, isReplaced ? replace.value(control, value) : value),
    );
    return true;
  }

  /** Gives the driver another value than the stored one, until the next load of its kind. */
  overrule(setting: Setting, value: number): void {
    this.#loaded[setting.kind as ControlKind] = undefined;
    this.#chip.setControl(setting.name, value);
  }

  loadOne(setting: Setting, scope: Scope, replace?: Replacement): void {
    if (setting.kind === "preference") return;
    const value = this.#controls.get(setting, scope);
    this.#loaded[setting.kind] = undefined;
    this.#chip.setControl(
      setting.name,
      replace && !isAlignment(setting) ? replace.value(setting, value) : value,
    );
  }
}
