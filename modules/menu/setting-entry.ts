import type { Colour, SoundKHz } from "../../chips/signal.js";
import type { Controls, Scope } from "../controls/controls.js";
import type { Setting } from "../controls/preferences.js";
import type { Adjuster } from "../operations/adjuster.js";
import type { Picture } from "../picture/picture.js";
import { consistsOf, DIGITS } from "../support/characters.js";
import { deepFreeze } from "../support/freeze.js";
import type { Sources } from "../viewing/sources.js";
import { inWords } from "./lettering.js";
import { type Entry, onOrOff } from "./page.js";

export interface SettingParts {
  readonly adjuster: Pick<Adjuster, "step">;
  readonly controls: Controls;
  readonly picture: Picture;
  readonly sources: Sources;
}

/** The owner's keys change the picture of the input being watched, and no other. */
function scopeOf({ controls, picture, sources }: SettingParts, setting: Setting): Scope {
  const input = controls.variesByInput(setting) ? sources.lastInput : undefined;
  return { fieldHz: picture.mode.fieldHz, input };
}

function valueOf(parts: SettingParts, setting: Setting): number {
  return parts.controls.get(setting, scopeOf(parts, setting));
}

export function stepSetting(parts: SettingParts, setting: Setting, by: number): void {
  parts.adjuster.step(setting, by, scopeOf(parts, setting));
}

export function settingEntry(setting: Setting, label = inWords(setting.name)): Entry<SettingParts> {
  const { labels, max } = setting;
  return {
    label,
    value(parts) {
      const value = valueOf(parts, setting);
      return labels ? labelInWords(labels[value]) : max === 1 ? onOrOff(value === 1) : String(value);
    },
    level:
      setting.kind === "picture" || setting.kind === "geometry"
        ? (parts) => valueOf(parts, setting) / max
        : undefined,
    step: (parts, by) => stepSetting(parts, setting, by),
  };
}

const ABBREVIATIONS: readonly string[] = deepFreeze(["av", "rgb", "uk", "us", "hrc", "irc"]);
const NUMBERED_ABBREVIATIONS: readonly string[] = deepFreeze(["av", "rgb", "yc"]);

function isAbbreviation(word: string): boolean {
  if (ABBREVIATIONS.includes(word)) return true;
  if (!DIGITS.includes(word.slice(-1))) return false;
  return NUMBERED_ABBREVIATIONS.some(
    (name) => word.startsWith(name) && consistsOf(word.slice(name.length), DIGITS),
  );
}

/** Short names such as "av", "uk" and "us-cable" begin with an abbreviation. */
export function labelInWords(label: string): string {
  if (label === "yc") return "Y/C";
  return inWords(label)
    .split(" ")
    .map((word) => (isAbbreviation(word.toLowerCase()) ? word.toUpperCase() : word))
    .join(" ");
}

export function colourInWords(colour: Colour): string {
  return colour === "none" ? "Mono" : colour.replace("-", " ");
}

export function soundInWords(soundKHz: SoundKHz): string {
  return `${(soundKHz / 1000).toFixed(1)} MHz`;
}

/** Entries for those of the named settings that this board has. */
export function namedEntries(
  { controls }: SettingParts,
  labels: Readonly<Record<string, string>>,
): Entry<SettingParts>[] {
  return Object.keys(labels).flatMap((name) => {
    const setting = controls.find(name);
    return setting ? [settingEntry(setting, labels[name])] : [];
  });
}
