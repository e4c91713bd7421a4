import type { Control, ControlKind } from "../../chips/chip.js";
import type { Profile } from "../board/profile.js";
import { PLAN_NAMES } from "../broadcast/plans.js";
import { deepFreeze } from "../support/freeze.js";

/** A named value that the owner can set: one of the chip's controls, or a preference of the firmware's own. */
export interface Setting {
  readonly name: string;
  readonly kind: ControlKind | "preference";
  readonly max: number;
  readonly initial: number;
  readonly meaning: string;
  readonly storedAs?: string;
  readonly resizes?: boolean;
  /** Names for 0, 1, 2 and so on, which stand for the numbers everywhere outside. */
  readonly labels?: readonly string[];
}

/** The preferences that only some boards have. */
export const BOARD_PREFERENCE_NAMES: readonly string[] = Object.freeze([
  "pip",
  "pip-frame",
  "pip-source",
  "pip-swap",
  "max-volume",
  "region",
  "default-remote",
]);

/** The region that stands for no channel plan. */
export const SWEEP = "anywhere";
const REGIONS: readonly string[] = deepFreeze([...PLAN_NAMES, SWEEP]);
/** A tuner's picture IF tells where the set was sold. */
const REGION_BY_IF_KHZ: Readonly<Record<number, string>> = deepFreeze({
  36875: "australia",
  38000: "china-broadcast",
  39500: "uk",
  45750: "us-broadcast",
  58750: "japan-broadcast",
});
const OFF_ON = deepFreeze(["off", "on"]);

function number(name: string, max: number, initial: number, meaning: string): Setting {
  return { name, kind: "preference", max, initial, meaning };
}

function choice(name: string, labels: readonly string[], initial: string, meaning: string): Setting {
  return { ...number(name, labels.length - 1, labels.indexOf(initial), meaning), labels };
}

// Made when the firmware is linked, so that they cost no RAM.
const MAINS_RETURN = deepFreeze(
  choice("mains-return", ["standby", "on", "last"], "last", "what the set does when the mains comes back"),
);
const NO_SIGNAL_MINUTES = deepFreeze(
  number("no-signal-minutes", 120, 15, "standby after this long with no signal; 0 is never"),
);
const [SNOW_BY_DEFAULT, BLANK_BY_DEFAULT] = deepFreeze(
  ["snow", "blank"].map((initial) =>
    choice("no-signal", ["snow", "blank"], initial, "what shows while there is no signal"),
  ),
);
const MAX_VOLUME = deepFreeze(number("max-volume", 100, 100, "the volume cannot be raised above this"));
const DEFAULT_REMOTE = deepFreeze(
  choice(
    "default-remote",
    ["until-taught", "always", "never"],
    "until-taught",
    "when the built-in remote codes are obeyed",
  ),
);
const PIP = deepFreeze(choice("pip", OFF_ON, "off", "picture-in-picture"));
const PIP_FRAME = deepFreeze(choice("pip-frame", OFF_ON, "on", "a frame round the inset"));
const PIP_SWAP = deepFreeze(
  choice("pip-swap", OFF_ON, "off", "the inset and the main picture change places"),
);

export function preferencesFor(profile: Profile, chipControls: readonly Control[]): Setting[] {
  const { inputs, pip, tuner, ir, display } = profile;
  const preferences = [
    MAINS_RETURN,
    choice(
      "mains-input",
      ["last", ...inputs.map(({ name }) => name)],
      "last",
      "the input after the mains is back",
    ),
    NO_SIGNAL_MINUTES,
    // With no display to say why, a blank screen looks like a dead set.
    display ? BLANK_BY_DEFAULT : SNOW_BY_DEFAULT,
  ];
  if (chipControls.some(({ name }) => name === "volume")) preferences.push(MAX_VOLUME);
  if (tuner) {
    const likeliest = REGION_BY_IF_KHZ[tuner.ifKHz] ?? "europe-west";
    preferences.push(choice("region", REGIONS, likeliest, "the channel plan of the menus' auto-tune"));
  }
  if (ir) preferences.push(DEFAULT_REMOTE);
  if (pip) preferences.push(PIP);
  if (pip?.frame) preferences.push(PIP_FRAME);
  if (pip?.swap) preferences.push(PIP_SWAP);
  if (pip?.sources) {
    const names = pip.sources.map(({ name }) => name);
    preferences.push(choice("pip-source", names, names[0], "what the inset shows"));
  }
  return preferences;
}
