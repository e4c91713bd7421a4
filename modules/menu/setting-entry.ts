import type { Colour, SoundKHz } from "../../chips/signal.js";
import type { Scope } from "../controls/controls.js";
import type { Setting } from "../controls/preferences.js";
import type { Receiver } from "../receiver.js";
import { inWords } from "./lettering.js";
import { type Entry, onOrOff } from "./page.js";

/** The owner's keys change the picture of the input being watched, and no other. */
function scopeOf({ controls, picture, sources }: Receiver, setting: Setting): Scope {
  const input = controls.variesByInput(setting) ? sources.last.input : undefined;
  return { fieldHz: picture.mode.fieldHz, input };
}

function valueOf(receiver: Receiver, setting: Setting): number {
  return receiver.controls.get(setting, scopeOf(receiver, setting));
}

/** A choice goes round and round; a number stops at its ends. */
export function stepSetting(receiver: Receiver, setting: Setting, by: number): void {
  const { controls, adjuster, settings } = receiver;
  const before = valueOf(receiver, setting);
  const count = setting.max + 1;
  const moved =
    setting.labels || count === 2
      ? (before + Math.sign(by) + count) % count
      : before + (setting.max < 100 ? Math.sign(by) : by);
  const value = Math.min(controls.clamp(setting, moved), controls.ceiling(setting));
  if (value !== before) adjuster.change(setting, value, scopeOf(receiver, setting));
  // Even at the end of the range, so that nothing is written until the key is let go.
  settings.saveSoon(settings.user);
}

export function settingEntry(setting: Setting, label = inWords(setting.name)): Entry {
  const { labels, max } = setting;
  return {
    label,
    value(receiver) {
      const value = valueOf(receiver, setting);
      return labels ? labelInWords(labels[value]) : max === 1 ? onOrOff(value === 1) : String(value);
    },
    level: setting.kind === "picture" ? (receiver) => valueOf(receiver, setting) / max : undefined,
    step: (receiver, by) => stepSetting(receiver, setting, by),
  };
}

/** Short names such as "av", "uk" and "us-cable" begin with an abbreviation. */
export function labelInWords(label: string): string {
  if (label === "yc") return "Y/C";
  return inWords(label).replace(/\b(av\d*|yc\d+|rgb\d*|u[ks]|[hi]rc)\b/gi, (word) => word.toUpperCase());
}

export function colourInWords(colour: Colour): string {
  return colour === "none" ? "Mono" : colour.replace("-", " ");
}

export function soundInWords(soundKHz: SoundKHz): string {
  return `${(soundKHz / 1000).toFixed(1)} MHz`;
}

/** Entries for those of the named settings that this board has. */
export function namedEntries({ controls }: Receiver, labels: Readonly<Record<string, string>>): Entry[] {
  return Object.keys(labels).flatMap((name) => {
    const setting = controls.find(name);
    return setting ? [settingEntry(setting, labels[name])] : [];
  });
}
