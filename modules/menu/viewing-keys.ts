import type { Key } from "../hardware/keys.js";
import { programmeSource, type TunerWatchParts, watch } from "../operations/watching.js";
import { Refusal } from "../support/refusal.js";
import type { PlainOverlay } from "./overlay.js";
import type { Entry } from "./page.js";
import { PRESET_ENTRY, type PresetEntryParts } from "./picture-page.js";
import { NEXT_PRESET_ENTRY, type NextPresetParts } from "./preset-entries.js";
import { settingEntry, type SettingParts } from "./setting-entry.js";
import { INPUT_ENTRY, type InputEntryParts, SLEEP_ENTRY, type SleepEntryParts } from "./viewing-entries.js";

type KeyEntryParts = InputEntryParts & NextPresetParts & PresetEntryParts & SettingParts & SleepEntryParts;

export interface ViewingKeyParts extends KeyEntryParts, TunerWatchParts {
  readonly overlay: PlainOverlay & { readonly tell: (note: string | Entry<KeyEntryParts>) => void };
}

function stepAndTell(parts: ViewingKeyParts, entry: Entry<KeyEntryParts>, by = 1): void {
  entry.step!(parts, by);
  parts.overlay.tell(entry);
}

function stepNamed(parts: ViewingKeyParts, name: string, label: string, by = 1): void {
  const setting = parts.controls.find(name);
  if (!setting) throw new Refusal(`${label} is not fitted`);
  stepAndTell(parts, settingEntry(setting, label), by);
}

/** The number of the programme that is on only brings its banner up. */
export function watchProgramme(parts: ViewingKeyParts, programme: number): void {
  const { jobs, overlay, sources } = parts;
  const source = programmeSource(parts, programme);
  const isOn = !jobs.running && sources.last.input === "tuner" && sources.last.programme === programme;
  if (isOn) overlay.showBanner();
  else watch(parts, source);
}

function stepProgramme(parts: ViewingKeyParts, by: 1 | -1): void {
  const { sources, frontEnd } = parts;
  // A monitor has only its inputs to go through.
  if (!frontEnd) return INPUT_ENTRY.step!(parts, by);
  const { input, programme } = sources.last;
  watchProgramme(parts, input !== "tuner" && programme > 0 ? programme : sources.neighbour(by));
}

/** What a key does while no menu is open. Power, mute, menu and the digits are dealt with before. */
export function pressWhileViewing(parts: ViewingKeyParts, key: Key, held: boolean): void {
  const { viewer, overlay } = parts;
  switch (key) {
    case "volume-up":
    case "right":
      viewer.muted = false;
      return stepNamed(parts, "volume", "Volume", held ? 2 : 1);
    case "volume-down":
    case "left":
      return stepNamed(parts, "volume", "Volume", held ? -2 : -1);
    case "programme-up":
    case "up":
      return stepProgramme(parts, 1);
    case "programme-down":
    case "down":
      return stepProgramme(parts, -1);
    case "previous":
      return watch(parts, viewer.previous);
    case "input":
      return INPUT_ENTRY.step!(parts, 1);
    case "info":
    case "ok":
      return overlay.toggleBanner();
    case "back":
      return overlay.dismissNote();
    case "sleep":
      return stepAndTell(parts, SLEEP_ENTRY);
    case "picture":
      return stepAndTell(parts, { ...PRESET_ENTRY, label: "Picture" });
    case "preset":
      return stepAndTell(parts, NEXT_PRESET_ENTRY);
    case "pip":
      return stepNamed(parts, key, "Inset");
    case "pip-source":
      return stepNamed(parts, key, "Inset source");
    case "pip-swap":
      return stepNamed(parts, key, "Inset swap");
  }
}
