/** Sets of picture values for one input. The owner's own are kept aside while a preset is in use. */
import type { Controls } from "../controls/controls.js";
import type { Setting } from "../controls/preferences.js";
import type { Settings } from "../settings/settings.js";
import { deepFreeze } from "../support/freeze.js";
import { isObject, isWhole } from "../support/json-reader.js";
import { Refusal } from "../support/refusal.js";
import type { Picture } from "./picture.js";

const PERSONAL = "personal";

const PRESETS: Readonly<Record<string, Readonly<Record<string, number>>>> = deepFreeze({
  standard: { contrast: 50, brightness: 50, colour: 50, sharpness: 50 },
  vivid: { contrast: 75, brightness: 50, colour: 60, sharpness: 65 },
  film: { contrast: 40, brightness: 48, colour: 46, sharpness: 35 },
  // Still images burn in, so the contrast stays moderate.
  game: { contrast: 45, brightness: 50, colour: 55, sharpness: 70 },
});

export const PICTURE_PRESET_NAMES: readonly string[] = deepFreeze([...Object.keys(PRESETS), PERSONAL]);

export interface PicturePresetParts {
  readonly controls: Controls;
  readonly picture: Picture;
  readonly settings: Settings;
}

export function presetSettings(controls: Controls): Setting[] {
  return Object.keys(PRESETS.standard).flatMap((name) => controls.find(name) ?? []);
}

export function presetOf({ controls }: Pick<PicturePresetParts, "controls">, input: string): string {
  let candidates = Object.keys(PRESETS);
  controls.getEach(presetSettings(controls), { fieldHz: 50, input }, (setting, value) => {
    candidates = candidates.filter(
      (preset) => controls.clamp(setting, PRESETS[preset][setting.name]) === value,
    );
  });
  return candidates[0] ?? PERSONAL;
}

export function presetChoices(
  parts: PicturePresetParts,
  input: string,
  present = presetOf(parts, input),
): readonly string[] {
  const kept = isObject(parts.settings.user.get(["inputs", input, PERSONAL]));
  return kept || present === PERSONAL ? PICTURE_PRESET_NAMES : Object.keys(PRESETS);
}

/** In RAM, until the user's settings are saved. */
export function usePreset(
  parts: PicturePresetParts,
  input: string,
  preset: string,
  present = presetOf(parts, input),
): void {
  const { controls, picture } = parts;
  const { user } = parts.settings;
  // What is only being tried is not the owner's own yet.
  const kept = user.hasTrials ? controls.withoutTrials() : controls;
  const leaving = user.hasTrials ? presetOf({ controls: kept }, input) : present;
  if (!presetChoices(parts, input, leaving).includes(preset))
    throw new Refusal(`${input} has no personal values yet`);
  const scope = { fieldHz: picture.mode.fieldHz, input };
  kept.getEach(presetSettings(controls), scope, (setting, before) => {
    const path = ["inputs", input, PERSONAL, setting.name];
    if (leaving === PERSONAL) user.set(path, before);
    const value = preset === PERSONAL ? user.get(path) : PRESETS[preset][setting.name];
    if (isWhole(value, 0, setting.max)) controls.set(setting, value, scope);
  });
  picture.reload();
}
