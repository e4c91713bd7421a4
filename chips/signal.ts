import { deepFreeze } from "../modules/support/freeze.js";

/** Coding and subcarrier. The field rate is a separate fact: PAL-60 is `PAL-4.43` at 60 Hz. */
export const COLOUR_SYSTEMS = deepFreeze(["PAL-4.43", "PAL-3.58", "NTSC-3.58", "NTSC-4.43", "SECAM"]);
export type ColourSystem = (typeof COLOUR_SYSTEMS)[number];
export type Colour = ColourSystem | "none";

export const FIELD_RATES_HZ = deepFreeze([50, 60]);
export type FieldHz = (typeof FIELD_RATES_HZ)[number];

/** How far above the picture carrier the sound carrier lies. */
export const SOUND_OFFSETS_KHZ = deepFreeze([4500, 5500, 6000, 6500]);
export type SoundKHz = (typeof SOUND_OFFSETS_KHZ)[number];

/** How the picture rides on its carrier. System L's is positive, and every other's negative. */
export const MODULATIONS = deepFreeze(["negative", "positive"]);
export type Modulation = (typeof MODULATIONS)[number];

export const INPUT_KINDS = deepFreeze(["tuner", "av", "yc", "rgb"]);
export type InputKind = (typeof INPUT_KINDS)[number];
