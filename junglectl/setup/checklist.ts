/** The bring-up checklist, for the guide and for the manual. It is done with the tube dark. */
import { type Profile, PROTECTION_NAMES, type ProtectionName } from "../../modules/board/profile.js";
import { type Correction, invert, moveGun, swap } from "./corrections.js";
import { PROTECTION_WORDS } from "./questions.js";
import type { PinName } from "./wiring/chip-pins.js";

/** What the guide does to the set for a check. */
export type Trial =
  | { readonly kind: "doctor" | "start" | "reset" | "scan" | "service-line" }
  | { readonly kind: "trip"; readonly input: ProtectionName }
  /** The owner moves a control, which is not saved. */
  | { readonly kind: "control"; readonly control: string }
  /** The owner sends any of these, and sees the set's status after each. `after` puts things back. */
  | { readonly kind: "commands"; readonly lines: readonly string[]; readonly after?: string };

export interface Check {
  readonly id: string;
  readonly title: string;
  readonly action: string;
  readonly expect: string;
  readonly trial: Trial;
  /** Where the oscilloscope goes. */
  readonly probe?: PinName;
  /** The tube's safety rests on it. */
  readonly vital?: boolean;
  /** Beside those that follow from the register map. */
  readonly corrections?: readonly Correction[];
  applies?(profile: Profile): boolean;
}

const hasInput = (kind: string) => (profile: Profile) => profile.inputs.some(({ name }) => name === kind);

const DOCTOR: Check = {
  id: "doctor",
  title: "The first start",
  action: "Let the doctor, the firmware's own test, switch the set on.",
  expect: "It finds nothing wrong but a missing picture signal.",
  trial: { kind: "doctor" },
  vital: true,
};

const RESET: Check = {
  id: "reset",
  title: "A reset of the ESP32",
  action: "Press the ESP32's reset (EN) button with an insulated stick, hold it for a second, and let go.",
  expect: "The main supply drops while the button is down, and stays off.",
  trial: { kind: "reset" },
  vital: true,
};

const SCAN: Check = {
  id: "scan",
  title: "The tuner",
  action: "Connect an aerial or a modulator, and scan.",
  expect: "Each station that you know of is found, in every band, within 60 kHz of its carrier.",
  trial: { kind: "scan" },
  applies: ({ tuner }) => tuner !== undefined,
};

export function tripCheck(input: ProtectionName): Check {
  return {
    id: `trip-${input}`,
    title: `The ${PROTECTION_WORDS[input]} signal`,
    action:
      "Hold down the test switch of the signal's divider until the set stops, for five seconds at most.",
    expect: "The set stops, and its log names that fault.",
    trial: { kind: "trip", input },
    vital: true,
    applies: ({ protection }) => protection[input] !== undefined,
  };
}

/** `fields` are those that blank the picture, where their polarity is in doubt. */
function blanking(...fields: string[]): Check {
  return {
    id: "blanking",
    title: "Blanking",
    action: "Watch the video outputs while the set starts.",
    expect: "They are blank for the whole warm-up, and then carry video.",
    trial: { kind: "start" },
    probe: "videoOut",
    vital: true,
    corrections: fields.length > 0 ? [invert("Video comes first, and then they go blank", ...fields)] : [],
  };
}

const SERVICE_LINE: Check = {
  id: "service-line",
  title: "The service line",
  action:
    "Watch the vertical output while the picture is collapsed to a line. Leave the screen control down.",
  expect: "The vertical pulse stops only while the line is shown.",
  trial: { kind: "service-line" },
  probe: "verticalOut",
  vital: true,
  corrections: [invert("The pulse runs only while the line is shown", "service")],
};

type ControlRow = readonly [control: string, expect: string, probe?: PinName, rest?: Partial<Check>];

function moving(...rows: ControlRow[]): Check[] {
  return rows.map(([control, expect, probe, rest]) => ({
    id: control,
    title: `The control ${control}`,
    action: `Move ${control} both ways.`,
    expect,
    trial: { kind: "control", control },
    probe,
    ...rest,
  }));
}

function sending(
  id: string,
  title: string,
  action: string,
  expect: string,
  rest: Partial<Check> = {},
): Check {
  return { id, title, action, expect, trial: { kind: "commands", lines: [] }, ...rest };
}

const FAST_LOOP = "At 1 the line pulse follows a jittery source, such as a tape, more quickly.";
const INPUT_SWAP = swap(
  "The input follows black-stretch, and not the choice of input",
  "ycInput",
  "blackStretch",
);

const FIELD_RATE = sending(
  "field-rate",
  "Lock and field rate",
  "Read the status with no source, then with a 50 Hz one and a 60 Hz one.",
  "Lock and field rate follow the source.",
);

const LINE_RATE = sending(
  "line-rate",
  "The line rate",
  "With no source, and with the line stage's supply disconnected if you can, measure the period of the line drive. " +
    "If it is wrong, switch off at once and check the crystals.",
  "It is within 2% of 64 µs.",
  { probe: "lineOut", vital: true },
);

/** No curve of the Philips datasheet says which end of its range is which. */
const PHILIPS_CHECKS = [
  LINE_RATE,
  blanking(),
  FIELD_RATE,
  ...moving(
    ["v-size", "The ramp's height changes about its middle.", "verticalOut"],
    ["v-position", "The ramp shifts, and keeps its height.", "verticalOut"],
    ["v-slope", "The end of the ramp moves, and its start stays.", "verticalOut"],
    ["h-size", "Only the DC level of the east-west output changes."],
    ["pincushion", "Only the depth of the east-west output's parabola changes."],
    ["trapezium", "The east-west output's parabola tilts."],
  ),
];

/** These confirm what each chip's page grades as inferred or guessed. They need a source. */
export const CHIP_CHECKS: Readonly<Partial<Record<string, readonly Check[]>>> = {
  m52779sp: [blanking(), ...moving(["luma-delay-fine", "At 0 the luminance comes 50 ns later.", "videoOut"])],
  m52727sp: [
    blanking("videoMute"),
    SERVICE_LINE,
    sending("yc", "The S-video input", "Choose the S-video input.", "Its picture appears.", {
      trial: { kind: "commands", lines: ["input yc"] },
      probe: "videoOut",
      corrections: [INPUT_SWAP],
      applies: hasInput("yc"),
    }),
    sending("av", "The composite input", "Choose the composite input.", "Picture and sound both follow.", {
      trial: { kind: "commands", lines: ["input av"] },
      probe: "videoOut",
      corrections: [
        invert("The picture is the tuner's", "externalVideo"),
        invert("The sound is the tuner's", "externalAudio"),
      ],
      applies: hasInput("av"),
    }),
    sending(
      "killer",
      "Colour detection",
      "Read the status with a colour source, and with a black-and-white one.",
      "It names the colour system of the first, and none for the second.",
      { corrections: [invert("It is the other way round", "killerOff")] },
    ),
    ...moving(
      ["black-stretch", "At 1 dark greys get darker, and the input stays.", "videoOut"],
      [
        "drive-red",
        "The red output's swing changes, and green's stays.",
        "videoOut",
        { corrections: [moveGun] },
      ],
      ["switch-a", "At 1 pin 4 goes low."],
      ["switch-b", "At 1 pin 3 goes low."],
      ["trap-fine", "Only the trace of colour carrier on the video changes.", "videoOut"],
      ["double-trap", "At 1 less colour carrier is left on the video.", "videoOut"],
      ["peak-acl", "Only the height of the brightest peaks changes.", "videoOut"],
      ["luma-delay-fine", "At 0 the luminance comes 40 ns later.", "videoOut"],
      ["id-adjust", "The voltage at pin 52 changes."],
      ["afc-gain", FAST_LOOP, "lineOut"],
      ["v-phase", "The vertical pulse comes later as it rises, up to 4.", "verticalOut"],
    ),
  ],
  m52300bsp: [
    blanking("blankRed", "blankGreen", "blankBlue"),
    SERVICE_LINE,
    ...moving(
      ["flesh-tone", "At 1 colours near skin tone are drawn towards it.", "videoOut"],
      ["black-stretch", "At 1 dark greys get darker.", "videoOut"],
      ["noise-reduction", "At 1 there is less fine noise.", "videoOut"],
      ["demodulation-axis", "At 1 the colour axes are 100 degrees apart, and at 0 they are 90.", "videoOut"],
      ["afc-gain", FAST_LOOP, "lineOut"],
    ),
  ],
  la76850: [
    blanking("videoMute"),
    ...moving(
      [
        "v-size",
        "Only the ramp's height changes, and it grows with the value.",
        "verticalOut",
        { vital: true },
      ],
      ["v-position", "Only the ramp's DC level changes, and it rises with the value.", "verticalOut"],
      ["v-linearity", "One half of the ramp grows against the other.", "verticalOut"],
      ["v-s-correction", "Both ends of the ramp flatten as the value rises.", "verticalOut"],
      ["h-phase", "The line pulse shifts against the source's sync.", "lineOut"],
      ["contrast", "Only the video's swing changes, and it grows with the value.", "videoOut"],
      ["brightness", "Only the black level changes, and it rises with the value.", "videoOut"],
      ["sub-brightness", "Only the black level changes, and it rises with the value.", "videoOut"],
    ),
    sending(
      "mute",
      "The sound mute",
      "Mute the sound, and bring it back.",
      "It is silent only while muted.",
      {
        trial: { kind: "commands", lines: ["mute on", "mute off"], after: "mute off" },
        corrections: [invert("It is never heard", "audioMute")],
      },
    ),
    {
      ...FIELD_RATE,
      corrections: [
        invert("It reports lock only without a source", "hLock"),
        invert("It has 50 and 60 Hz the wrong way round", "is60Hz"),
      ],
    },
  ],
  tda8376: PHILIPS_CHECKS,
  tda8366: PHILIPS_CHECKS,
};

/** For every chip. They need no source. */
export const COMMON_CHECKS: readonly Check[] = [DOCTOR, ...PROTECTION_NAMES.map(tripCheck), RESET, SCAN];

export function chipChecks(chip: string): readonly Check[] {
  return CHIP_CHECKS[chip] ?? [blanking()];
}

export function checksFor(profile: Profile, checks: readonly Check[]): Check[] {
  return checks.filter(({ applies }) => applies?.(profile) ?? true);
}
