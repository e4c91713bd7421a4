/** What the M52779SP and the M52727SP have in common: both datasheets give these the same way. */
import { deepFreeze } from "../modules/support/freeze.js";
import type { ChipStatus, Mode } from "./chip.js";
import type { ControlRow, GetField, SetField } from "./driver.js";
import { documented, type Field } from "./register-map.js";
import { COLOUR_SYSTEMS, type ColourSystem } from "./signal.js";

export const FAMILY_FIELDS = deepFreeze({
  volume: documented(0x03, 0, 7, "audio attenuator; 0 is silent"),
  sharpness: documented(0x04, 0, 6, "soft to sharp"),
  contrast: documented(0x05, 0, 7, "video gain"),
  lumaDelay: documented(0x06, 0, 2, "luminance delay line, short to long"),
  tint: documented(0x07, 0, 7, "NTSC hue; the middle is neutral"),
  colour: documented(0x08, 0, 7, "saturation"),
  hPhase: documented(0x09, 3, 4, "horizontal position, left to right"),
  system: documented(0x09, 0, 3, "forced system: 3.58 MHz, NTSC and SECAM bits"),
  brightness: documented(0x0a, 0, 7, "black level"),
  driveRed: documented(0x0b, 0, 6, "red gain"),
  driveBlue: documented(0x0c, 0, 6, "blue gain"),
  cutOffRed: documented(0x0d, 0, 8, "red black level"),
  cutOffGreen: documented(0x0e, 0, 8, "green black level"),
  cutOffBlue: documented(0x0f, 0, 8, "blue black level"),
} satisfies Record<string, Field>);

type FamilyField =
  | keyof typeof FAMILY_FIELDS
  | "autoSystem"
  | "externalVideo"
  | "externalAudio"
  | "ycInput"
  | "trap"
  | "doubleTrap"
  | "trapFine1"
  | "trapFine2"
  | "lumaDelayFine"
  | "afcGain"
  | "service";

export const FAMILY_CONTROLS: readonly ControlRow<FamilyField>[] = deepFreeze([
  { name: "contrast", kind: "picture", field: "contrast" },
  { name: "brightness", kind: "picture", field: "brightness" },
  { name: "colour", kind: "picture", field: "colour" },
  { name: "tint", kind: "picture", field: "tint", colours: ["NTSC-3.58", "NTSC-4.43", "none", null] },
  { name: "sharpness", kind: "picture", field: "sharpness" },
  { name: "volume", kind: "picture", field: "volume", initial: 30 },
  { name: "h-phase", kind: "geometry", field: "hPhase" },
  { name: "drive-red", kind: "alignment", field: "driveRed" },
  { name: "drive-blue", kind: "alignment", field: "driveBlue" },
  { name: "cut-off-red", kind: "alignment", field: "cutOffRed" },
  { name: "cut-off-green", kind: "alignment", field: "cutOffGreen" },
  { name: "cut-off-blue", kind: "alignment", field: "cutOffBlue" },
  { name: "trap-fine", kind: "alignment", field: ["trapFine1", "trapFine2"], meaning: "chroma trap tuning" },
  { name: "double-trap", kind: "alignment", field: "doubleTrap" },
  {
    name: "luma-delay",
    kind: "alignment",
    field: "lumaDelay",
    colours: ["PAL-4.43", "NTSC-4.43", "none", null],
  },
  { name: "luma-delay-358", kind: "alignment", field: "lumaDelay", colours: ["PAL-3.58", "NTSC-3.58"] },
  { name: "luma-delay-secam", kind: "alignment", field: "lumaDelay", colours: ["SECAM"] },
  { name: "luma-delay-fine", kind: "alignment", field: "lumaDelayFine" },
  { name: "afc-gain", kind: "alignment", field: "afcGain" },
]);

const SYSTEM_BITS: Readonly<Record<ColourSystem, number>> = deepFreeze({
  "PAL-4.43": 0b000,
  "PAL-3.58": 0b100,
  "NTSC-3.58": 0b110,
  "NTSC-4.43": 0b010,
  SECAM: 0b001,
});

const SYSTEM_OF_BITS: readonly (ColourSystem | null)[] = Object.freeze(
  Array.from(
    { length: 8 },
    (_, bits) => COLOUR_SYSTEMS.find((system) => SYSTEM_BITS[system] === bits) ?? null,
  ),
);

export function composeFamily(set: SetField<FamilyField>, mode: Readonly<Mode>): void {
  const composite = mode.input === "tuner" || mode.input === "av";
  set("externalVideo", mode.input !== "tuner");
  set("externalAudio", mode.input !== "tuner");
  set("ycInput", mode.input === "yc");
  // With no subcarrier in the luminance the trap would only cost sharpness.
  set("trap", composite && mode.colour !== "none");
  set("autoSystem", mode.decoder === "auto");
  if (mode.decoder !== "auto") set("system", SYSTEM_BITS[mode.decoder]);
  // Monochrome may be the owner's choice, with the killer wide open.
  if (mode.colour === "none") set("colour", 0);
  set("service", mode.serviceLine);
}

export function decodeFamily(get: GetField<"is60Hz" | "systemFound">, status: ChipStatus): void {
  status.fieldHz = get("is60Hz") ? 60 : 50;
  status.system = SYSTEM_OF_BITS[get("systemFound")];
}
