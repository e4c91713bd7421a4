import { FIELD_RATES_HZ } from "../../chips/signal.js";
import { choosePicturePreset, type PictureChoiceParts } from "../operations/choose-picture.js";
import { type ColourParts, holdFieldRate } from "../operations/watching.js";
import { presetChoices, presetOf } from "../picture/picture-presets.js";
import { deepFreeze } from "../support/freeze.js";
import type { Sources } from "../viewing/sources.js";
import { inWords } from "./lettering.js";
import { type Entry, nextOf, offeredOf } from "./page.js";
import { PRESET_ENTRIES, type PresetPageParts } from "./preset-entries.js";
import { COLOUR_SYSTEM_ENTRY } from "./programme-pages.js";
import { settingEntry } from "./setting-entry.js";

/** The rest of the geometry is a matter of the tube, and stays in the service menu. */
const POSITION_LABELS: Readonly<Partial<Record<string, string>>> = deepFreeze({
  "h-phase": "H position",
  "v-position": "V position",
  "v-phase": "V position",
  "v-size": "Height",
});

export interface PresetEntryParts extends PictureChoiceParts {
  readonly sources: Sources;
}

export interface PicturePageParts extends Omit<PresetEntryParts, "adjuster">, PresetPageParts, ColourParts {}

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

const FIELD_RATE_ENTRY = deepFreeze<Entry<ColourParts>>({
  label: "Field rate",
  value({ sources }) {
    const heldHz = sources.heldHz(sources.last.input);
    return heldHz ? `${heldHz} Hz` : "Auto";
  },
  step(parts, by) {
    const { input } = parts.sources.last;
    holdFieldRate(parts, input, nextOf([null, ...FIELD_RATES_HZ], parts.sources.heldHz(input), by));
  },
});

/** The longest of the owner's pages, so its entries are made as it opens, and not at every key and redraw. */
export function openPicturePage(parts: PicturePageParts): void {
  const { controls, menus } = parts;
  const levels = controls.all.filter(
    (setting) => setting.kind !== "geometry" && controls.variesByInput(setting),
  );
  const positions = controls.all.filter(({ name }) => name in POSITION_LABELS);
  const entries: Entry<PicturePageParts>[] = [
    PRESET_ENTRY,
    ...levels.map((setting) => settingEntry(setting)),
    ...offeredOf(parts, [COLOUR_SYSTEM_ENTRY, FIELD_RATE_ENTRY]),
    ...positions.map((setting) => settingEntry(setting, POSITION_LABELS[setting.name])),
  ];
  menus.open({
    title: "Picture",
    entries: () => entries.concat(offeredOf<PicturePageParts>(parts, PRESET_ENTRIES)),
  });
}
