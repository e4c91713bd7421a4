import { FIELD_RATES_HZ } from "../../chips/signal.js";
import type { Board } from "../board/board.js";
import { type Controls, isAlignment, type Scope } from "../controls/controls.js";
import type { Setting } from "../controls/preferences.js";
import type { Picture } from "../picture/picture.js";
import type { Jobs } from "../power/jobs.js";
import type { Power } from "../power/power.js";
import type { Saveable } from "../settings/document.js";
import { RECORD, type Settings, SOURCE_PARTS } from "../settings/settings.js";
import { freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Scheduler, Work } from "../support/tasks.js";
import { toJson } from "../support/text.js";
import type { Sources } from "../viewing/sources.js";
import type { Viewer } from "../viewing/viewer.js";
import { rememberPowerState } from "./switching.js";
import { Unsaved } from "./unsaved.js";

const MAX_UNDO_STEPS = 16;

export interface AdjusterParts {
  readonly board: Board;
  readonly controls: Controls;
  readonly jobs: Jobs;
  readonly picture: Picture;
  readonly power: Power;
  readonly scheduler: Scheduler;
  readonly settings: Settings;
  readonly sources: Sources;
  readonly viewer: Viewer;
}

interface Step {
  readonly setting: Setting;
  readonly scope: Scope;
  readonly takeBack: readonly (() => void)[];
}

/** Changes to settings as an owner makes them: on the screen at once, in RAM until saved, with undo. */
export class Adjuster {
  readonly #parts: AdjusterParts;
  readonly #steps: Step[] = [];

  constructor(parts: AdjusterParts) {
    this.#parts = parts;
  }

  /** The settings as they are in flash. */
  saved(): Controls {
    const { controls, settings } = this.#parts;
    return controls.over({
      user: settings.stored(RECORD.user),
      alignment: settings.stored(RECORD.alignment),
    });
  }

  /** Far cheaper than `hasUnsavedAlignment`, and the usual case. */
  get isAlignmentUntouched(): boolean {
    const { settings } = this.#parts;
    const { key, root } = settings.alignment;
    return toJson(root) === toJson(settings.stored(key).root);
  }

  /** Whether a value differs from the saved one, in common or on the input being watched. */
  hasUnsavedAlignment(): boolean {
    if (this.isAlignmentUntouched) return false;
    const { controls, sources } = this.#parts;
    const saved = this.saved();
    const scopes = FIELD_RATES_HZ.flatMap((fieldHz): Scope[] => [
      { fieldHz },
      { fieldHz, input: sources.last.input },
    ]);
    const differs = (setting: Setting, scope: Scope): boolean =>
      controls.get(setting, scope) !== saved.get(setting, scope);
    return controls.all.some((setting) =>
      setting.kind === "geometry"
        ? scopes.some((scope) => differs(setting, scope))
        : isAlignment(setting) && differs(setting, scopes[0]),
    );
  }

  change(setting: Setting, value: number, scope: Scope): void {
    const parts = this.#parts;
    const { controls, picture } = parts;
    if (isAlignment(setting)) parts.jobs.requireIdle();
    controls.checkScope(setting, scope);
    const ceiling = controls.ceiling(setting);
    if (controls.clamp(setting, value) > ceiling)
      throw new Refusal(`max-volume holds the volume to ${ceiling}`);
    // A common value would not show while this input has one of its own.
    const hidden = scope.input === undefined && !isAlignment(setting) && controls.variesByInput(setting);
    // A held key or a dragged slider is one step.
    const last = this.#steps.at(-1);
    if (
      last?.setting !== setting ||
      last.scope.fieldHz !== scope.fieldHz ||
      last.scope.input !== scope.input
    ) {
      const takeBack = (hidden ? [scope, picture.scope] : [scope]).map((place) =>
        controls.keep(setting, place),
      );
      if (this.#steps.push({ setting, scope, takeBack }) > MAX_UNDO_STEPS) this.#steps.shift();
    }
    // A volume that the old maximum was holding down must not leap up with the new one.
    const volume = setting.name === "max-volume" && controls.named("volume");
    if (volume) controls.set(volume, controls.get(volume, scope), scope);
    controls.set(setting, value, scope);
    if (hidden && picture.scope.input) controls.clear(setting, picture.scope);
    picture.reload(volume ? volume.name : setting.name);
    if (setting.name === "mains-return") rememberPowerState(parts, parts.power.supplied);
  }

  set(setting: Setting, value: number, scope: Scope): Work {
    this.change(setting, value, scope);
    return this.saveAndShow(this.#parts.controls.documentOf(setting));
  }

  /** As a key does it: a choice goes round and round, a number stops at its ends, and the save waits for the key. */
  step(setting: Setting, by: number, scope: Scope): void {
    const { controls, settings } = this.#parts;
    const before = controls.get(setting, scope);
    const count = setting.max + 1;
    const moved =
      setting.labels || count === 2
        ? (before + Math.sign(by) + count) % count
        : before + (setting.max < 100 ? Math.sign(by) : by);
    const value = Math.min(controls.clamp(setting, moved), controls.ceiling(setting));
    if (value !== before) this.change(setting, value, scope);
    // Even at the end of the range, so that nothing is written until the key is let go.
    settings.saveSoon(controls.documentOf(setting));
  }

  /** Takes back the last run of changes to one setting. */
  undo(): Step {
    const { picture } = this.#parts;
    this.#parts.jobs.requireIdle();
    const step = this.#steps.pop();
    if (!step) throw new Refusal("there is nothing to undo");
    for (const takeBack of step.takeBack) takeBack();
    picture.reload();
    return step;
  }

  forgetSteps(): void {
    this.#steps.length = 0;
  }

  *save(): Work {
    const { settings } = this.#parts;
    this.#parts.jobs.requireIdle();
    this.forgetSteps();
    yield* this.saveAndShow(settings.alignment, settings.user);
  }

  /** The picture follows the records while they are saved, and again if a failed save puts them back. */
  saveAndShow(...records: Saveable[]): Work {
    const { picture, scheduler } = this.#parts;
    scheduler.spawn(picture.catchUp());
    return new Unsaved(this.#parts, ...records).save();
  }

  /** Drops the changes that have not been saved. */
  revert(): void {
    const { settings, picture, sources } = this.#parts;
    const source = sources.last;
    this.#parts.jobs.requireIdle();
    this.forgetSteps();
    settings.revert(settings.alignment);
    settings.revert(settings.user);
    sources.last = source;
    picture.reload();
  }

  /** Brings back the alignment that the last save replaced. Doing it twice returns to this one. */
  *bringBackPrevious(): Work {
    const { settings, board } = this.#parts;
    while (settings.saving) yield 2;
    this.#parts.jobs.requireIdle();
    if (!settings.has(RECORD.previousAlignment)) throw new Refusal("no earlier alignment has been saved");
    const previous = settings.stored(RECORD.previousAlignment);
    for (const path of SOURCE_PARTS.map((part) => [board.chip.name, part]))
      previous.set(path, settings.alignment.get(path));
    settings.alignment.root = previous.root;
    yield* this.save();
  }

  /** Picture, sound and preferences go back to their defaults. Alignment and programmes stay. */
  *resetUserSettings(): Work {
    const { settings, viewer, sources } = this.#parts;
    this.#parts.jobs.requireIdle();
    const source = sources.last;
    this.forgetSteps();
    settings.user.root = {};
    viewer.choose(source);
    yield* this.saveAndShow(settings.user);
  }
}

freezeGenerators(Adjuster);
