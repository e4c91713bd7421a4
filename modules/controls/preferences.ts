import type { ControlKind } from "../../chips/chip.js";
import type { Profile } from "../board/profile.js";

/** A named value that the owner can set: one of the chip's controls, or a preference of the firmware's own. */
export interface Setting {
  readonly name: string;
  readonly kind: ControlKind | "preference";
  readonly max: number;
  readonly initial: number;
  readonly meaning: string;
  /** Names for 0, 1, 2 and so on, which stand for the numbers everywhere outside. */
  readonly labels?: readonly string[];
}

/** The preferences that only some boards have. */
export const BOARD_PREFERENCE_NAMES: readonly string[] = Object.freeze(["pip", "pip-frame"]);

function number(name: string, max: number, initial: number, meaning: string): Setting {
  return { name, kind: "preference", max, initial, meaning };
}

function choice(name: string, labels: readonly string[], initial: string, meaning: string): Setting {
  return { ...number(name, labels.length - 1, labels.indexOf(initial), meaning), labels };
}

export function preferencesFor({ inputs, pip }: Profile): Setting[] {
  const preferences = [
    choice("mains-return", ["standby", "on", "last"], "on", "what the set does when the mains comes back"),
    choice(
      "mains-input",
      ["last", ...inputs.map(({ name }) => name)],
      "last",
      "the input after the mains is back",
    ),
    number("no-signal-minutes", 120, 15, "standby after this long with no signal; 0 is never"),
  ];
  if (pip) preferences.push(choice("pip", ["off", "on"], "off", "picture-in-picture"));
  if (pip?.frame) preferences.push(choice("pip-frame", ["off", "on"], "on", "a frame round the inset"));
  return preferences;
}
