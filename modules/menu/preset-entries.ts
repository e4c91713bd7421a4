/** Choosing an input's geometry preset, and saving one. */
import { movesNothing, offsetsOf } from "../alignment/offsets.js";
import { type Geometry, type PresetParts, Presets } from "../alignment/presets.js";
import { deepFreeze } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import { namePage } from "./name-page.js";
import { confirm, entriesOver, type Entry, type ErrandParts, type Page, type PageParts } from "./page.js";
import type { SettingParts } from "./setting-entry.js";

export type NextPresetParts = PresetParts & SettingParts;

export interface PresetPageParts
  extends Omit<PresetParts, "adjuster">, Omit<SettingParts, "adjuster">, PageParts, ErrandParts {
  readonly adjuster: NextPresetParts["adjuster"];
}

function inWords(geometry: Geometry): string {
  return geometry === "none" ? "None" : geometry === "own" ? "This input's own" : geometry.name;
}

export const NEXT_PRESET_ENTRY = deepFreeze<Entry<NextPresetParts>>({
  label: "Preset",
  value: (parts) => inWords(new Presets(parts).inUse(parts.sources.last.input)),
  step: (parts) => new Presets(parts).next(parts.sources.last.input).saveSoon(),
});

const PRESETS_PAGE = deepFreeze<Page<PresetPageParts>>({
  title: "Geometry preset",
  entries(parts) {
    const presets = new Presets(parts);
    const { input } = parts.sources.last;
    const present = presets.inUse(input);
    return entriesOver(presets.choicesFor(input), (geometry) => ({
      label: inWords(geometry),
      value: () => (geometry === present ? "*" : ""),
      enter: () => parts.operator.finish(presets.choose(geometry, input).save(), "In use"),
    }));
  },
});

/** A name to start from, so that saving takes no spelling. */
function freeName(presets: Presets): string {
  let number = 1;
  while (presets.find(`PRESET ${number}`)) number++;
  return `PRESET ${number}`;
}

function askForName(parts: PresetPageParts): void {
  const { controls, menus, operator, sources } = parts;
  const presets = new Presets(parts);
  const { input } = sources.last;
  if (movesNothing(offsetsOf(controls.withoutTrials(), input))) throw new Refusal("move the picture first");
  function keep(name: string): void {
    const save = (): void => operator.finish(presets.keep(name, input), `Saved as ${name}`);
    if (presets.find(name)) confirm(parts, `This replaces ${name}.`, save);
    else save();
  }
  menus.open(namePage(freeName(presets), keep, "always"));
}

export const PRESET_ENTRIES = deepFreeze<Entry<PresetPageParts>[]>([
  { label: "Save as preset", enter: askForName },
  { label: "Geometry preset", offered: (parts) => new Presets(parts).all.length > 0, page: PRESETS_PAGE },
]);
