import type { Board } from "../board/board.js";
import type { Controls } from "../controls/controls.js";
import type { Adjuster } from "../operations/adjuster.js";
import { Unsaved } from "../operations/unsaved.js";
import { changeGradually, type GradualParts } from "../picture/picture.js";
import type { Jobs } from "../power/jobs.js";
import type { Document } from "../settings/document.js";
import type { Settings } from "../settings/settings.js";
import { isObject, type JsonObject } from "../support/json-reader.js";
import { encodeName } from "../support/names.js";
import { Refusal } from "../support/refusal.js";
import { pickName } from "../support/suggest.js";
import type { Work } from "../support/tasks.js";
import { toJson } from "../support/text.js";
import { areSame, movesNothing, offsetsOf } from "./offsets.js";

export const MAX_PRESETS = 12;

/** An input's geometry offsets under a name: for each field rate, each control's steps from the common value. */
export interface Preset {
  readonly name: string;
  readonly offsets: JsonObject;
}

export function storedPresets(list: unknown): Preset[] {
  const isPreset = (item: unknown): item is Preset =>
    isObject(item) && typeof item.name === "string" && isObject(item.offsets);
  return Array.isArray(list) ? list.filter(isPreset) : [];
}

/** What an input can have: a preset, the offsets that it was given by hand, or the common geometry. */
export type Geometry = Preset | "own" | "none";

export interface PresetParts extends GradualParts {
  readonly adjuster: Pick<Adjuster, "forgetSteps" | "probation">;
  readonly board: Board;
  readonly controls: Controls;
  readonly jobs: Jobs;
  readonly settings: Settings;
}

/** Named geometry, for the consoles that share one input. It works on saved values alone, and saves every change. */
export class Presets {
  readonly #parts: PresetParts;
  readonly #chip: string;

  constructor(parts: PresetParts) {
    this.#parts = parts;
    this.#chip = parts.board.chip.name;
  }

  get all(): Preset[] {
    return storedPresets(this.#parts.settings.alignment.get([this.#chip, "presets"]));
  }

  /** In any letter case. */
  find(name: string): Preset | undefined {
    return this.all.find((preset) => preset.name.toLowerCase() === name.toLowerCase());
  }

  /** An input that has been moved since it took a preset has its own geometry again. */
  inUse(input: string): Geometry {
    const offsets = this.savedOffsets(input);
    if (movesNothing(offsets)) return "none";
    const name = this.recalled(input, "name");
    const chosen = typeof name === "string" ? this.find(name) : undefined;
    return chosen && areSame(chosen.offsets, offsets) ? chosen : "own";
  }

  inputsOf(preset: Preset): string[] {
    return this.inputs.filter((input) => this.inUse(input) === preset);
  }

  /** In the order that the key steps through them. */
  choicesFor(input: string): Geometry[] {
    return ["none", ...this.all, ...(movesNothing(this.ownOffsets(input)) ? [] : (["own"] as const))];
  }

  /** Keeps an input's offsets under a name, in place of any preset of that name. */
  keep(name: string, input: string): Work {
    const { controls, settings } = this.#parts;
    const saved = controls.withoutTrials();
    encodeName(name);
    const offsets = offsetsOf(saved, input);
    if (movesNothing(offsets)) throw this.nothingToKeep(saved, input);
    const unsaved = this.replace({ name, offsets }, input);
    settings.alignment.set([this.#chip, "recall", input, "name"], name);
    return unsaved.save();
  }

  /** Takes a preset from elsewhere, in place of any of that name. */
  put(preset: Preset): Work {
    encodeName(preset.name);
    if (movesNothing(preset.offsets)) throw new Refusal("the preset moves nothing", "usage");
    return this.replace(preset).save();
  }

  use(name: string, input: string): Work {
    return this.choose(this.named(name), input).save();
  }

  /** Takes an input back to the common geometry. */
  useNone(input: string): Work {
    return this.choose("none", input).save();
  }

  /** The offsets that an input was given by hand are set aside, so that it can have them back. */
  choose(geometry: Geometry, input: string): Unsaved {
    const own = this.ownOffsets(input);
    const hasOwn = !movesNothing(own);
    if (geometry === "own" && !hasOwn) throw new Refusal(`${input} has no geometry of its own`);
    return this.change((alignment) => {
      const recall = [this.#chip, "recall", input];
      const isPreset = typeof geometry === "object";
      this.setOffsets(input, isPreset ? geometry.offsets : geometry === "own" ? own : undefined);
      alignment.set([...recall, "name"], isPreset ? geometry.name : undefined);
      alignment.set([...recall, "own"], hasOwn && geometry !== "own" ? own : undefined);
    });
  }

  next(input: string): Unsaved {
    if (this.all.length === 0) throw new Refusal("no preset is stored");
    const choices = this.choicesFor(input);
    return this.choose(choices[(choices.indexOf(this.inUse(input)) + 1) % choices.length], input);
  }

  /** An input that has the preset keeps its geometry. */
  remove(name: string): Work {
    const preset = this.named(name);
    const others = this.all.filter((other) => other !== preset);
    return this.change((alignment) => alignment.set([this.#chip, "presets"], others)).save();
  }

  private get inputs(): string[] {
    return this.#parts.board.profile.inputs.map(({ name }) => name);
  }

  private named(name: string): Preset {
    const { all } = this;
    const names = all.map((preset) => preset.name);
    return all[names.indexOf(pickName("preset", name, names))];
  }

  private savedOffsets(input: string): unknown {
    const { alignment } = this.#parts.settings;
    return (alignment.hasTrials ? alignment.copy() : alignment).get([this.#chip, "offsets", input]);
  }

  private recalled(input: string, fact: "name" | "own"): unknown {
    return this.#parts.settings.alignment.get([this.#chip, "recall", input, fact]);
  }

  private ownOffsets(input: string): unknown {
    return this.inUse(input) === "own" ? this.savedOffsets(input) : this.recalled(input, "own");
  }

  /** A copy, or moving the input would move the preset too. */
  private setOffsets(input: string, offsets: unknown): void {
    const copy: unknown = offsets && JSON.parse(toJson(offsets));
    this.#parts.settings.alignment.set([this.#chip, "offsets", input], copy);
  }

  private nothingToKeep(saved: Controls, input: string): Refusal {
    const others = this.inputs.filter((other) => !movesNothing(offsetsOf(saved, other)));
    let advice = others.length > 0 ? `these inputs have some: ${others.join(", ")}` : "no input has any";
    if (!movesNothing(offsetsOf(this.#parts.controls, input)))
      advice = 'its values are only tried, so "save" them first';
    return new Refusal(`${input} has no offsets to keep; ${advice}`, "failed", "move the picture first");
  }

  /** The inputs that have the old preset follow it, but for the one that the new is taken from. */
  private replace(preset: Preset, fromInput?: string): Unsaved {
    const { all } = this;
    const old = this.find(preset.name);
    if (!old && all.length >= MAX_PRESETS)
      throw new Refusal(`there are ${MAX_PRESETS} presets already; delete one`);
    const followers = old ? this.inputsOf(old).filter((input) => input !== fromInput) : [];
    return this.change((alignment) => {
      alignment.set(
        [this.#chip, "presets"],
        old ? all.map((each) => (each === old ? preset : each)) : [...all, preset],
      );
      for (const input of followers) {
        this.setOffsets(input, preset.offsets);
        alignment.set([this.#chip, "recall", input, "name"], preset.name);
      }
    });
  }

  private change(edit: (alignment: Document) => void): Unsaved {
    const parts = this.#parts;
    const { adjuster, jobs, settings } = parts;
    jobs.requireIdle();
    adjuster.forgetSteps();
    adjuster.probation.watchRecord(settings.alignment);
    changeGradually(parts, () => edit(settings.alignment));
    return new Unsaved(parts, settings.alignment);
  }
}
