import { FIELD_RATES_HZ } from "../../chips/signal.js";
import type { Board } from "../board/board.js";
import type { Controls } from "../controls/controls.js";
import type { Adjuster } from "../operations/adjuster.js";
import type { Jobs } from "../power/jobs.js";
import type { Settings } from "../settings/settings.js";
import { isObject, type JsonObject } from "../support/json-reader.js";
import { encodeName } from "../support/names.js";
import { Refusal } from "../support/refusal.js";
import { pickName } from "../support/suggest.js";
import type { Work } from "../support/tasks.js";
import { toJson } from "../support/text.js";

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

export interface PresetParts {
  readonly adjuster: Pick<Adjuster, "save">;
  readonly board: Board;
  readonly controls: Controls;
  readonly jobs: Jobs;
  readonly settings: Settings;
}

/** Named geometry, for the consoles that share one input. Every change is saved. */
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

  /** Keeps an input's offsets under a name, in place of any preset of that name. */
  keep(name: string, input: string): Work {
    const { controls } = this.#parts;
    encodeName(name);
    const offsets: Record<string, Record<string, number>> = {};
    const geometry = controls.all.filter(({ kind }) => kind === "geometry");
    for (const fieldHz of FIELD_RATES_HZ) {
      const common: Record<string, number> = {};
      controls.getEach(geometry, { fieldHz }, (setting, value) => (common[setting.name] = value));
      controls.getEach(geometry, { fieldHz, input }, (setting, value) => {
        const steps = value - common[setting.name];
        if (steps !== 0) (offsets[fieldHz] ??= {})[setting.name] = steps;
      });
    }
    const others = this.all.filter((preset) => preset.name.toLowerCase() !== name.toLowerCase());
    if (others.length >= MAX_PRESETS)
      throw new Refusal(`there are ${MAX_PRESETS} presets already; delete one`);
    return this.store(["presets"], [...others, { name, offsets }]);
  }

  use(name: string, input: string): Work {
    return this.store(["offsets", input], JSON.parse(toJson(this.named(name).offsets)));
  }

  /** Takes an input back to the common geometry. */
  useNone(input: string): Work {
    return this.store(["offsets", input], undefined);
  }

  remove(name: string): Work {
    const preset = this.named(name);
    return this.store(
      ["presets"],
      this.all.filter((other) => other !== preset),
    );
  }

  private named(name: string): Preset {
    const { all } = this;
    const names = all.map((preset) => preset.name);
    return all[names.indexOf(pickName("preset", name, names))];
  }

  private store(path: string[], value: unknown): Work {
    const parts = this.#parts;
    parts.jobs.requireIdle();
    parts.settings.alignment.set([this.#chip, ...path], value);
    return parts.adjuster.save();
  }
}
