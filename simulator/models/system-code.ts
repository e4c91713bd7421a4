import type { ColourDecoder } from "../colour-decoder.js";
import type { Colour } from "../signal.js";

/** By the three bits 3.58, NTSC, SECAM, which the M52779SP and the M52727SP share. */
const SYSTEMS: readonly Colour[] = [
  "PAL-4.43",
  "SECAM",
  "NTSC-4.43",
  "none",
  "PAL-3.58",
  "none",
  "NTSC-3.58",
  "none",
];

export function systemOfCode(code: number): Colour {
  return SYSTEMS[code];
}

/** The status shows the search in auto mode, and echoes the setting otherwise. */
export function reportedSystemCode(colour: ColourDecoder, forcedCode: number): number {
  return colour.mode === "auto" ? SYSTEMS.indexOf(colour.system) : forcedCode;
}
