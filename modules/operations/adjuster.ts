import { type Controls, isAlignment, type Scope } from "../controls/controls.js";
import type { Setting } from "../controls/preferences.js";
import type { Receiver } from "../receiver.js";
import type { Saveable } from "../settings/document.js";
import { RECORD, SOURCE_PARTS } from "../settings/settings.js";
import { freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";

const MAX_UNDO_STEPS = 16;

interface Step {
  readonly setting: Setting;
  readonly scope: Scope;
  readonly takeBack: readonly (() => void)[];
}

/** Changes to settings as an owner makes them: on the screen at once, in RAM until saved, with undo. */
export class Adjuster {
  readonly #receiver: Receiver;
  readonly #steps: Step[] = [];

  constructor(receiver: Receiver) {
    this.#receiver = receiver;
  }

  /** The settings as they are in flash. */
  saved(): Controls {
    const { controls, settings } = this.#receiver;
    return controls.over({
      user: settings.stored(RECORD.user),
      alignment: settings.stored(RECORD.alignment),
    });
  }

  change(setting: Setting, value: number, scope: Scope): void {
    const receiver = this.#receiver;
    const { controls, picture } = receiver;
    if (isAlignment(setting)) receiver.requireIdle();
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
    if (setting.name === "mains-return") receiver.rememberPowerState(receiver.power.supplied);
  }

  /** Takes back the last run of changes to one setting. */
  undo(): Step {
    const { picture } = this.#receiver;
    this.#receiver.requireIdle();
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
    const { settings } = this.#receiver;
    this.#receiver.requireIdle();
    this.forgetSteps();
    yield* this.saveAndShow(settings.alignment, settings.user);
  }

  /** The picture follows the records while they are saved, and again if a failed save puts them back. */
  *saveAndShow(...records: Saveable[]): Work {
    const { settings, picture, scheduler } = this.#receiver;
    scheduler.spawn(picture.reloadInSteps());
    try {
      yield* settings.save(...records);
    } finally {
      picture.reload();
    }
  }

  /** Drops the changes that have not been saved. */
  revert(): void {
    const { settings, picture, sources } = this.#receiver;
    const source = sources.last;
    this.#receiver.requireIdle();
    this.forgetSteps();
    settings.revert(settings.alignment);
    settings.revert(settings.user);
    sources.last = source;
    picture.reload();
  }

  /** Brings back the alignment that the last save replaced. Doing it twice returns to this one. */
  *bringBackPrevious(): Work {
    const { settings, board } = this.#receiver;
    while (settings.saving) yield 2;
    this.#receiver.requireIdle();
    if (!settings.has(RECORD.previousAlignment)) throw new Refusal("no earlier alignment has been saved");
    const previous = settings.stored(RECORD.previousAlignment);
    for (const path of SOURCE_PARTS.map((part) => [board.chip.name, part]))
      previous.set(path, settings.alignment.get(path));
    settings.alignment.root = previous.root;
    yield* this.save();
  }

  /** Picture, sound and preferences go back to their defaults. Alignment and programmes stay. */
  *resetUserSettings(): Work {
    const { settings, viewer, sources } = this.#receiver;
    this.#receiver.requireIdle();
    const source = sources.last;
    this.forgetSteps();
    settings.user.root = {};
    viewer.choose(source);
    yield* this.saveAndShow(settings.user);
  }
}

freezeGenerators(Adjuster);
