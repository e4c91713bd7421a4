import { FIELD_RATES_HZ } from "../../chips/signal.js";
import { type Change, type Controls, isAlignment, type Scope } from "../controls/controls.js";
import type { Setting } from "../controls/preferences.js";
import type { Document, Saveable } from "../settings/document.js";
import { RECORD, SOURCE_PARTS } from "../settings/settings.js";
import { deepFreeze, freezeGenerators } from "../support/freeze.js";
import { isWhole } from "../support/json-reader.js";
import { hasSign, wholeFromText } from "../support/numbers.js";
import { Refusal, wrongUse } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import type { Sources } from "../viewing/sources.js";
import type { Viewer } from "../viewing/viewer.js";
import { Probation, type ProbationParts } from "./probation.js";
import { rememberPowerState } from "./switching.js";
import { Unsaved } from "./unsaved.js";

const MAX_UNDO_STEPS = 16;
const VOLUME_PARTNERS: Readonly<Partial<Record<string, string>>> = deepFreeze({
  volume: "max-volume",
  "max-volume": "volume",
});

export interface AdjusterParts extends ProbationParts {
  readonly sources: Sources;
  readonly viewer: Viewer;
}

interface Step {
  readonly setting: Setting;
  readonly scope: Scope;
  readonly takeBack: readonly (() => void)[];
}

/** Changes to settings as an owner makes them: on the screen at once, either tried or saved, with undo. */
export class Adjuster {
  readonly probation: Probation;
  readonly #parts: AdjusterParts;
  readonly #steps: Step[] = [];

  constructor(parts: AdjusterParts) {
    this.#parts = parts;
    this.probation = new Probation(parts);
  }

  /** The settings as they are in flash, or on their way there. */
  saved(): Controls {
    const { controls, settings } = this.#parts;
    return controls.over({ user: settings.user.copy(), alignment: this.savedAlignment() });
  }

  /** Far cheaper than `hasUnsavedAlignment`, and the usual case. */
  get isAlignmentUntouched(): boolean {
    return !this.#parts.settings.alignment.hasTrials;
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

  /** A value as typed. With a sign it is a number of steps from where the control stands. */
  read(setting: Setting, typed: string, scope: Scope): number {
    const { controls, picture } = this.#parts;
    const steps = hasSign(typed) && !setting.labels ? wholeFromText(typed) : NaN;
    if (Number.isNaN(steps)) return controls.parse(setting, typed);
    const from = controls.get(setting, this.replacesOwnValue(setting, scope) ? picture.scope : scope);
    const [min, max] = controls.limits(setting);
    if (isWhole(from + steps, min, max)) return from + steps;
    throw wrongUse(`${setting.name} is ${from}, and ${typed} would take it outside ${min} to ${max}`);
  }

  /** Tries a value: only `save` stores it. */
  change(setting: Setting, value: number, scope: Scope): void {
    this.apply(setting, value, scope, "try");
  }

  set(setting: Setting, value: number, scope: Scope): Work {
    this.apply(setting, value, scope, "set");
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
    if (value !== before) this.apply(setting, value, scope, "set");
    // Even at the end of the range, so that nothing is written until the key is let go.
    if (!isAlignment(setting) || !this.#parts.jobs.running) settings.saveSoon(controls.documentOf(setting));
  }

  /** Takes back the last run of changes to one setting. */
  undo(): Step {
    const { picture } = this.#parts;
    this.#parts.jobs.requireIdle();
    const step = this.#steps.pop();
    if (!step) throw new Refusal("there is nothing to undo");
    this.probation.watch(() => step.takeBack.forEach((takeBack) => takeBack()), step.setting);
    picture.reload();
    return step;
  }

  forgetSteps(): void {
    this.#steps.length = 0;
  }

  /** Stores what has been tried. */
  save(): Work {
    const { settings } = this.#parts;
    return this.keepTrials(settings.alignment, settings.user);
  }

  /** For the service menu, which shows nothing else. */
  saveAlignment(): Work {
    return this.keepTrials(this.#parts.settings.alignment);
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
    settings.saveDueNow();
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
    const present = settings.alignment.copy();
    for (const path of SOURCE_PARTS.map((part) => [board.chip.name, part]))
      previous.set(path, present.get(path));
    yield 0;
    this.#parts.jobs.requireIdle();
    this.probation.watchRecord(settings.alignment);
    settings.alignment.replace(previous.root);
    yield* this.saveAlignment();
  }

  /** Picture, sound and preferences go back to their defaults. Alignment and programmes stay. */
  *resetUserSettings(): Work {
    const { settings, viewer, sources } = this.#parts;
    this.#parts.jobs.requireIdle();
    const source = sources.last;
    this.forgetSteps();
    this.probation.watchRecord(settings.user);
    settings.user.replace({});
    viewer.choose(source);
    rememberPowerState(this.#parts, this.#parts.power.supplied);
    yield* this.saveAndShow(settings.user);
  }

  /** A procedure changes the record as it goes, and keeps the result only at its end. */
  private savedAlignment(): Document {
    const { jobs, settings } = this.#parts;
    return jobs.running ? settings.stored(RECORD.alignment) : settings.alignment.copy();
  }

  private *keepTrials(...documents: Document[]): Work {
    this.#parts.jobs.requireIdle();
    this.forgetSteps();
    for (const document of documents) document.keepTrials();
    yield* this.saveAndShow(...documents);
  }

  /** A common value would not show while this input has one of its own. */
  private replacesOwnValue(setting: Setting, scope: Scope): boolean {
    return scope.input === undefined && !isAlignment(setting) && this.#parts.controls.variesByInput(setting);
  }

  /** A value that is saved must not rest on one that is only tried. Returns whether a trial has ended. */
  private dropTrialUnder(setting: Setting, { fieldHz, input }: Scope): boolean {
    const { controls } = this.#parts;
    if (setting.kind === "geometry") return input !== undefined && controls.dropTrial(setting, { fieldHz });
    const partner = VOLUME_PARTNERS[setting.name];
    return partner !== undefined && controls.dropTrial(controls.find(partner)!, { fieldHz });
  }

  private apply(setting: Setting, value: number, scope: Scope, how: Change): void {
    const parts = this.#parts;
    const { controls, picture } = parts;
    if (isAlignment(setting)) parts.jobs.requireIdle();
    controls.checkScope(setting, scope);
    if (how === "set" && this.dropTrialUnder(setting, scope)) picture.reload();
    const ceiling = controls.ceiling(setting);
    if (controls.clamp(setting, value) > ceiling)
      throw new Refusal(`max-volume holds the volume to ${ceiling}`);
    const clearsOwn = this.replacesOwnValue(setting, scope) && picture.scope.input !== undefined;
    this.noteStep(setting, clearsOwn ? [scope, picture.scope] : [scope]);
    // A volume that the old maximum was holding down must not leap up with the new one.
    const volume = setting.name === "max-volume" && controls.find("volume");
    if (volume) {
      if (how === "set") controls.dropTrial(setting, scope);
      controls.set(volume, controls.get(volume, scope), scope, how);
    }
    this.probation.watch(() => {
      controls.set(setting, value, scope, how);
      if (clearsOwn) controls.clear(setting, picture.scope, how);
    }, setting);
    picture.reload(volume ? volume.name : setting.name);
    if (setting.name === "mains-return") rememberPowerState(parts, parts.power.supplied);
  }

  /** A held key or a dragged slider is one step. */
  private noteStep(setting: Setting, places: readonly Scope[]): void {
    const [scope] = places;
    const last = this.#steps.at(-1);
    if (last?.setting === setting && last.scope.fieldHz === scope.fieldHz && last.scope.input === scope.input)
      return;
    const takeBack = places.map((place) => this.#parts.controls.keep(setting, place));
    if (this.#steps.push({ setting, scope, takeBack }) > MAX_UNDO_STEPS) this.#steps.shift();
  }
}

freezeGenerators(Adjuster);
