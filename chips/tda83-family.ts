/** What the TDA8376 and the TDA8366 have in common. The grades are the TDA8376's, whose datasheet is whole. */
import { deepFreeze } from "../modules/support/freeze.js";
import type { Abilities, ChipParts, ChipStatus, GeometryAxis, Mode, RasterQuantity } from "./chip.js";
import {
  type ControlRow,
  defineControls,
  type Driver,
  type GetField,
  type SetField,
  type StartSequence,
} from "./driver.js";
import { documented, type Field, type RegisterMap } from "./register-map.js";
import { COLOUR_SYSTEMS, type ColourSystem, type InputKind } from "./signal.js";

export const FAMILY_ADDRESS = 0x45;

/** The datasheet has no table, only nominal values. This one is in standby, blank, and has both protections on. */
export const FAMILY_TABLE: readonly number[] = deepFreeze<number[]>([
  ...[0x03, 0xc0, 0x20, 0x1f, 0x1f, 0x1f, 0x1f, 0x1f, 0x1f, 0x1f],
  ...[0x5f, 0x5f, 0x20, 0x20, 0x20, 0x88, 0xa0, 0x20],
]);

export const FAMILY_FIELDS = deepFreeze({
  source: documented(0x00, 6, 2, "INA INB: 0 internal, 1 external, 2 Y/C, 3 Y/C while it has sync"),
  insetSource: documented(0x00, 4, 2, "INC IND: the same choice for the PIP output"),
  lineLoop: documented(0x00, 2, 2, "FOA FOB: line loop 0 follows the noise, 1 is slow, 2 is fast"),
  crystals: documented(0x00, 0, 2, "XA XB: 0 two of 3.6 MHz, 1 one of 3.6, 2 one of 4.4, 3 one of each"),
  fieldRate: documented(0x01, 6, 2, "FORF FORS: 1 forces 60 Hz, 2 forces 50; auto idles at 60 (0) or 50 (3)"),
  deInterlace: documented(0x01, 5, 1, "DL: 1 turns the interlace off"),
  running: documented(0x01, 4, 1, "STB: 0 is standby, with no line drive"),
  syncOff: documented(0x01, 3, 1, "POC: 1 lets the line run free"),
  system: documented(0x01, 0, 3, "CM2-CM0: forced colour system; 0 is auto"),
  tint: documented(0x02, 0, 6, "NTSC hue; the middle is neutral"),
  hPhase: documented(0x03, 0, 6, "horizontal position"),
  hSize: documented(0x04, 0, 6, "picture width"),
  pincushion: documented(0x05, 0, 6, "east-west parabola: the sides' bow"),
  corner: documented(0x06, 0, 6, "east-west correction of the corners alone"),
  trapezium: documented(0x07, 0, 6, "width at the top against the bottom"),
  wideWindow: documented(0x08, 7, 1, "NCIN: 1 keeps the field divider's search window"),
  vSlope: documented(0x08, 0, 6, "moves the bottom and holds the top"),
  identDefeat: documented(0x09, 7, 1, "VID: 1 keeps the line loop's gain when there is no video"),
  longBlanking: documented(0x09, 6, 1, "LBM: 1 blanks as for 50 Hz at both rates"),
  vSize: documented(0x09, 0, 6, "picture height"),
  widthTracking: documented(0x0a, 7, 1, "HCO: 1 corrects the width against high voltage too"),
  verticalGuard: documented(0x0a, 6, 1, "EVG: 1 blanks the picture on a vertical failure"),
  vSCorrection: documented(0x0a, 0, 6, "edges against the middle"),
  halfBlank: documented(0x0b, 7, 1, "SBL: 1 blanks the lower half"),
  overvoltageStop: documented(0x0b, 6, 1, "PRD: 1 stops the line on an overvoltage"),
  vPosition: documented(0x0b, 0, 6, "vertical position"),
  driveRed: documented(0x0c, 0, 6, "red gain"),
  compositeOnY: documented(0x0d, 6, 1, "CVS: 1 makes the Y pin a composite input"),
  driveGreen: documented(0x0d, 0, 6, "green gain"),
  palMatrix: documented(0x0e, 7, 1, "MAT: 1 uses the PAL matrix for all systems"),
  driveBlue: documented(0x0e, 0, 6, "blue gain"),
  lumaDelay: documented(0x0f, 4, 4, "YD3-YD0: luminance delay; 8 matches the chrominance"),
  sharpness: documented(0x0f, 0, 4, "peaking"),
  videoMute: documented(0x10, 7, 1, "RBL: 1 blanks the picture"),
  coring: documented(0x10, 6, 1, "COR: 1 keeps noise out of the peaking"),
  brightness: documented(0x10, 0, 6, "black level"),
  rgbInsert: documented(0x11, 7, 1, "IE1: 1 obeys the fast blanking of the first RGB input"),
  colour: documented(0x11, 0, 6, "saturation"),
  contrast: documented(0x12, 0, 6, "video gain"),
} satisfies Record<string, Field>);

/** The TDA8376A has a zoom in their place. */
export const HEIGHT_FIELDS = deepFreeze({
  expand: documented(0x0c, 7, 1, "EXP: 1 expands the height for a 16:9 tube; with CL it lifts it too"),
  compress: documented(0x0c, 6, 1, "CL: 1 compresses the height for a 16:9 picture"),
} satisfies Record<string, Field>);

export const FAMILY_STATUS = deepFreeze({
  wasReset: documented(0, 7, 1, "POR: 1 after a power-on reset"),
  is60Hz: documented(0, 6, 1, "FSI: 1 at 60 Hz"),
  ycSync: documented(0, 5, 1, "STS: 1 with sync on the Y/C input"),
  hLock: documented(0, 4, 1, "SL: 1 while the line loop is locked"),
  overvoltage: documented(0, 3, 1, "XPR: 1 on an overvoltage"),
  systemFound: documented(0, 0, 3, "CD2-CD0: coded as `system`; 0 is no colour"),
  verticalFailure: documented(1, 7, 1, "NDF: 1 on a vertical failure"),
  rgbActive: documented(1, 6, 1, "IN1: 1 while the first fast blanking pin is high"),
  videoFound: documented(1, 4, 1, "IFI: 1 with video, judged apart from the line loop"),
} satisfies Record<string, Field>);

type FamilyField = keyof typeof FAMILY_FIELDS;

const FAMILY_ROWS: readonly ControlRow<FamilyField>[] = deepFreeze([
  { name: "contrast", kind: "picture", field: "contrast" },
  { name: "brightness", kind: "picture", field: "brightness" },
  { name: "colour", kind: "picture", field: "colour" },
  { name: "tint", kind: "picture", field: "tint", colours: ["NTSC-3.58", "NTSC-4.43", "none", null] },
  { name: "sharpness", kind: "picture", field: "sharpness" },
  { name: "coring", kind: "option", field: "coring" },
  { name: "de-interlace", kind: "option", field: "deInterlace" },
  { name: "non-standard", kind: "option", field: "wideWindow" },
  { name: "line-loop", kind: "option", field: "lineLoop", max: 2 },
  { name: "rgb-insert", kind: "option", field: "rgbInsert" },
  { name: "h-phase", kind: "geometry", field: "hPhase" },
  { name: "h-size", kind: "geometry", field: "hSize" },
  { name: "pincushion", kind: "geometry", field: "pincushion" },
  { name: "corner", kind: "geometry", field: "corner" },
  { name: "trapezium", kind: "geometry", field: "trapezium" },
  { name: "v-size", kind: "geometry", field: "vSize" },
  { name: "v-position", kind: "geometry", field: "vPosition" },
  { name: "v-slope", kind: "geometry", field: "vSlope" },
  { name: "v-s-correction", kind: "geometry", field: "vSCorrection" },
  { name: "drive-red", kind: "alignment", field: "driveRed" },
  { name: "drive-green", kind: "alignment", field: "driveGreen" },
  { name: "drive-blue", kind: "alignment", field: "driveBlue" },
  {
    name: "luma-delay",
    kind: "alignment",
    field: "lumaDelay",
    colours: ["PAL-4.43", "NTSC-4.43", "none", null],
  },
  { name: "luma-delay-358", kind: "alignment", field: "lumaDelay", colours: ["PAL-3.58", "NTSC-3.58"] },
  { name: "luma-delay-secam", kind: "alignment", field: "lumaDelay", colours: ["SECAM"] },
  { name: "h-compensation", kind: "alignment", field: "widthTracking" },
  { name: "v-blank-wide", kind: "alignment", field: "longBlanking" },
  { name: "pal-matrix", kind: "alignment", field: "palMatrix" },
  { name: "ident-defeat", kind: "alignment", field: "identDefeat" },
  { name: "composite-on-y", kind: "alignment", field: "compositeOnY" },
  { name: "pip-output", kind: "alignment", field: "insetSource" },
]);

/** Enough to define the controls from, once for the three versions. */
const COMMON_MAP = deepFreeze({
  address: FAMILY_ADDRESS,
  initial: [{ from: 0x00, bytes: [...FAMILY_TABLE, 0x20] }],
  fields: { ...FAMILY_FIELDS, ...HEIGHT_FIELDS },
  statusBytes: 2,
  statusFields: FAMILY_STATUS,
} satisfies RegisterMap);

export const FAMILY_CONTROLS = deepFreeze(defineControls(COMMON_MAP, FAMILY_ROWS));

export const HEIGHT_CONTROLS = deepFreeze(
  defineControls(COMMON_MAP, [
    { name: "widescreen", kind: "option", field: "compress", resizes: true },
    { name: "expand", kind: "option", field: "expand", resizes: true },
  ]),
);

const STEPS = 63;

const VERTICAL_STEP = 0.4 / STEPS;
const SHIFT_STEP = 0.1 / STEPS;

/** The datasheet's ranges. It labels no curve with its code, so a loop must find nearly every direction. */
export function familyGeometry(widthRange: number): GeometryAxis[] {
  const middleWidth = 1 - widthRange / 2;
  const unlabelled = (control: string, quantity: RasterQuantity, perStep: number): GeometryAxis => ({
    control,
    quantity,
    perStep,
    directionShowsIn: quantity,
  });
  return [
    // Slope holds the top still. It pushes the bottom further into the S-curve, which squeezes the lower half.
    {
      control: "v-slope",
      quantity: "linearity",
      perStep: 0.8 * VERTICAL_STEP,
      directionShowsIn: "height",
      alsoMoves: {
        height: 0.8 * VERTICAL_STEP,
        centre: 0.4 * VERTICAL_STEP,
        sCorrection: -0.5 * VERTICAL_STEP,
      },
    },
    {
      ...unlabelled("v-size", "height", 0.9 * VERTICAL_STEP),
      alsoMoves: { sCorrection: -0.5 * VERTICAL_STEP },
    },
    // The parabola moves with the picture, and so no longer lies evenly on the tube's own bow.
    { ...unlabelled("v-position", "centre", SHIFT_STEP), alsoMoves: { trapezium: -0.5 * SHIFT_STEP } },
    { control: "v-s-correction", quantity: "sCorrection", perStep: -0.5 / STEPS },
    unlabelled("h-phase", "horizontal", 4 / 52 / STEPS),
    unlabelled("h-size", "width", widthRange / middleWidth / STEPS),
    unlabelled("pincushion", "pincushion", -0.16 / STEPS),
    unlabelled("trapezium", "trapezium", 0.1 / middleWidth / STEPS),
  ];
}

export const FAMILY_ABILITIES = deepFreeze({
  colourSystems: COLOUR_SYSTEMS,
  inputs: ["tuner", "av", "yc", "rgb"],
  reportsSync: true,
  reportsFieldRate: true,
  reportsIfLock: false,
  // A forced rate needs the line to run free, which is up to 2% off, and the height with it. So a loop asks for a source.
  forcesFieldRate: false,
  holdsRateOnlyUnlocked: true,
  stopsLineDrive: true,
  // The datasheet's typical 150 ms has no tolerance.
  softStopMs: 250,
  wakesInStandby: true,
  reportsFaults: true,
  patterns: ["half"],
} satisfies Partial<Abilities>);

export const FAMILY_SEQUENCE = deepFreeze({
  reset: "wasReset",
  running: "running",
  overvoltage: "overvoltage",
  verticalFailure: "verticalFailure",
} satisfies StartSequence);

const PAL_N_MHZ = 3.582;

/** In the order of their pins. The first is the datasheet's own application, and stands in where no set is meant. */
const CRYSTAL_CHOICES = deepFreeze<number[][]>([
  [3.58, 4.43],
  [4.43],
  [3.58],
  [3.58, 3.58],
  [3.58, PAL_N_MHZ],
  [PAL_N_MHZ, 3.58],
]);

const SOURCES: Readonly<Record<InputKind, number>> = deepFreeze({ tuner: 0, av: 1, yc: 2, rgb: 1 });
const FORCED_RATE = deepFreeze({ 50: 2, 60: 1 });
const IDLE_RATE = deepFreeze({ 50: 3, 60: 0 });
const AUTO = 0;
const PAL_ON_SECOND_CRYSTAL = 6;
const SYSTEM_OF_CODE = deepFreeze<(ColourSystem | null)[]>([
  null,
  "NTSC-3.58",
  "PAL-4.43",
  "SECAM",
  "NTSC-4.43",
  "PAL-3.58",
  "PAL-3.58",
  null,
]);

/** The SECAM decoder takes its reference from the 4.43 MHz crystal. */
function hasCrystalFor(system: ColourSystem, crystalsMHz: readonly number[]): boolean {
  return system.endsWith("3.58") ? crystalsMHz[0] < 4 : crystalsMHz.includes(4.43);
}

function hasTwoAlike(crystalsMHz: readonly number[]): boolean {
  return crystalsMHz[1] < 4;
}

function crystalCode(crystalsMHz: readonly number[]): number {
  if (hasTwoAlike(crystalsMHz)) return 0;
  return (crystalsMHz.includes(4.43) ? 2 : 0) | (crystalsMHz[0] < 4 ? 1 : 0);
}

/** A system is never forced onto a crystal that is not there: the line oscillator is calibrated against it. */
function systemCode({ decoder, fieldHz }: Readonly<Mode>, crystalsMHz: readonly number[]): number {
  if (decoder === "auto" || !hasCrystalFor(decoder, crystalsMHz)) return AUTO;
  // Of two, one is for PAL-N, at 50 Hz, and the other for PAL-M.
  const isSecond = hasTwoAlike(crystalsMHz) && (fieldHz === 50) !== (crystalsMHz[0] === PAL_N_MHZ);
  return decoder === "PAL-3.58" && isSecond ? PAL_ON_SECOND_CRYSTAL : SYSTEM_OF_CODE.indexOf(decoder);
}

export function composeFamily(
  set: SetField<FamilyField>,
  mode: Readonly<Mode>,
  { crystals = CRYSTAL_CHOICES[0] }: ChipParts = {},
): void {
  set("source", SOURCES[mode.input]);
  if (mode.input === "rgb") set("rgbInsert", true);
  set("fieldRate", (mode.holdFieldRate ? FORCED_RATE : IDLE_RATE)[mode.fieldHz]);
  set("syncOff", mode.holdFieldRate === true && mode.freeRun === true);
  set("system", systemCode(mode, crystals));
  if (mode.colour === "none") set("colour", 0);
  set("halfBlank", mode.pattern === "half");
}

export const FAMILY_DRIVER = deepFreeze({
  guards: ["videoMute", "running"],
  voidCodes: { system: 7 },
  crystalChoices: CRYSTAL_CHOICES,

  protect(set: SetField<FamilyField>, { blank, lineDrive }, { crystals, verticalGuard }: ChipParts = {}) {
    set("videoMute", blank);
    set("running", lineDrive);
    set("overvoltageStop", true);
    set("verticalGuard", verticalGuard ?? true);
    set("crystals", crystalCode(crystals ?? CRYSTAL_CHOICES[0]));
  },

  abilitiesWith({ crystals }) {
    return {
      colourSystems: COLOUR_SYSTEMS.filter((system) => hasCrystalFor(system, crystals!)),
      decoderFollowsRate: hasTwoAlike(crystals!),
    };
  },
} satisfies Partial<Driver>);

export function decodeFamily(get: GetField<keyof typeof FAMILY_STATUS>, status: ChipStatus): void {
  // The datasheet does not trust the line loop alone to tell a station from noise.
  status.sync = get("hLock") === 1 && get("videoFound") === 1;
  status.fieldHz = get("is60Hz") ? 60 : 50;
  status.system = SYSTEM_OF_CODE[get("systemFound")];
  status.colourFound = status.system !== null;
}
