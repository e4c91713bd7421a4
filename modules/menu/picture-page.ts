import { type PresetParts, Presets } from "../alignment/presets.js";
import type { Adjuster } from "../operations/adjuster.js";
import { choosePicturePreset, type PictureChoiceParts } from "../operations/choose-picture.js";
import type { ColourParts } from "../operations/watching.js";
import { presetChoices, presetOf } from "../picture/picture-presets.js";
import { deepFreeze } from "../support/freeze.js";
import type { Sources } from "../viewing/sources.js";
import { inWords } from "./lettering.js";
import {
  entriesOver,
  type Entry,
  type ErrandParts,
  nextOf,
  offeredOf,
  type Page,
  type PageParts,
} from "./page.js";
import { COLOUR_SYSTEM_ENTRY } from "./programme-pages.js";
import { settingEntry, type SettingParts } from "./setting-entry.js";

export interface PresetEntryParts extends PictureChoiceParts {
  readonly sources: Sources;
}

export interface PicturePageParts
  extends PageParts, ErrandParts, PresetEntryParts, PresetParts, SettingParts, ColourParts {
  readonly adjuster: Pick<Adjuster, "save" | "step">;
}

export const PRESET_ENTRY = deepFreeze<Entry<PresetEntryParts>>({
  label: "Preset",
  value: (parts) => inWords(presetOf(parts, parts.sources.last.input)),
  step(parts, by) {
    const { input } = parts.sources.last;
    const present = presetOf(parts, input);
    const next = nextOf(presetChoices(parts, input, present), present, by);
    choosePicturePreset(parts, input, next, present).saveSoon();
  },
});

const GEOMETRY_PRESETS_PAGE = deepFreeze<Page<PicturePageParts>>({
  title: "Geometry preset",
  entries(parts) {
    const { operator, sources } = parts;
    const presets = new Presets(parts);
    const { input } = sources.last;
    return entriesOver([null, ...presets.all], (preset) => ({
      label: preset?.name ?? "None",
      enter: () =>
        operator.finish(preset ? presets.use(preset.name, input) : presets.useNone(input), "In use"),
    }));
  },
});

const PICTURE_EXTRAS = deepFreeze<Entry<PicturePageParts>[]>([
  COLOUR_SYSTEM_ENTRY,
  {
    label: "Geometry preset",
    offered: (parts) => new Presets(parts).all.length > 0,
    page: GEOMETRY_PRESETS_PAGE,
  },
]);

/** The longest of the owner's pages, so its entries are made as it opens, and not at every key and redraw. */
export function openPicturePage(parts: PicturePageParts): void {
  const { controls, menus } = parts;
  const entries: Entry<PicturePageParts>[] = controls.all
    .filter((setting) => setting.kind !== "geometry" && controls.variesByInput(setting))
    .map((setting) => settingEntry(setting));
  entries.unshift(PRESET_ENTRY);
  menus.open({ title: "Picture", entries: () => entries.concat(offeredOf(parts, PICTURE_EXTRAS)) });
}
