/** Sets of picture values for one input. The owner's own are kept aside while a preset is in use. */
import type { Controls } from "../controls/controls.js";
import type { Setting } from "../controls/preferences.js";
import type { Receiver } from "../receiver.js";
import { deepFreeze } from "../support/freeze.js";
import { isObject, isWhole } from "../support/json-reader.js";
import { Refusal } from "../support/refusal.js";

const PERSONAL = "personal";

const PRESETS: Readonly<Record<string, Readonly<Record<string, number>>>> = deepFreeze({
  standard: { contrast: 50, brightness: 50, colour: 50, sharpness: 50 },
  vivid: { contrast: 75, brightness: 50, colour: 60, sharpness: 65 },
  film: { contrast: 40, brightness: 48, colour: 46, sharpness: 35 },
  // Still images burn in, so the contrast stays moderate.
  game: { contrast: 45, brightness: 50, colour: 55, sharpness: 70 },
});

export const PICTURE_PRESET_NAMES: readonly string[] = deepFreeze([...Object.keys(PRESETS), PERSONAL]);

export function presetSettings(controls: Controls): Setting[] {
  return controls.all.filter(({ name }) => Object.hasOwn(PRESETS.standard, name));
}

export function presetOf({ controls }: Receiver, input: string): string {
  const settings = presetSettings(controls);
  const isInUse = (preset: string): boolean =>
    settings.every(
      (setting) =>
        controls.get(setting, { fieldHz: 50, input }) ===
        controls.clamp(setting, PRESETS[preset][setting.name]),
    );
  return Object.keys(PRESETS).find(isInUse) ?? PERSONAL;
}

export function presetChoices(receiver: Receiver, input: string): readonly string[] {
  const kept = isObject(receiver.settings.user.get(["inputs", input, PERSONAL]));
  return kept || presetOf(receiver, input) === PERSONAL ? PICTURE_PRESET_NAMES : Object.keys(PRESETS);
}

/** In RAM, until the user's settings are saved. */
export function usePreset(receiver: Receiver, input: string, preset: string): void {
  const { controls, picture } = receiver;
  const { user } = receiver.settings;
  if (!presetChoices(receiver, input).includes(preset))
    throw new Refusal(`${input} has no personal values yet`);
  const scope = { fieldHz: picture.mode.fieldHz, input };
  const wasPersonal = presetOf(receiver, input) === PERSONAL;
  for (const setting of presetSettings(controls)) {
    const path = ["inputs", input, PERSONAL, setting.name];
    if (wasPersonal) user.set(path, controls.get(setting, scope));
    const value = preset === PERSONAL ? user.get(path) : PRESETS[preset][setting.name];
    if (isWhole(value, 0, setting.max)) controls.set(setting, value, scope);
  }
  picture.reload();
}
