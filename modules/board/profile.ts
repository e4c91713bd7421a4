/** What differs between sets. docs/boards.md describes each field; this is the form after validation. */
import type { ChipParts, FieldOverrides } from "../../chips/chip.js";
import type { InputKind } from "../../chips/signal.js";
import type { Key } from "../hardware/keys.js";
import type { SpiOptions } from "../hardware/ports.js";
import { deepFreeze } from "../support/freeze.js";

export const PROFILE_FORMAT = 1;

export interface Line {
  readonly pin: number;
  readonly activeLow: boolean;
}

export interface Band {
  /** The highest picture carrier of the band, inclusive. */
  readonly upToKHz: number;
  readonly byte: number;
}

export type AftProfile =
  | { readonly source: "chip"; readonly codes?: readonly number[] }
  | { readonly source: "tuner"; readonly reversed: boolean }
  | VoltageAftProfile;

export interface VoltageAftProfile {
  readonly source: "voltage";
  readonly pin: number;
  /** At the ADC pin, when tuned exactly. */
  readonly centreMv: number;
  /** At the ADC pin, from the centre to either end. */
  readonly swingMv: number;
  readonly reversed: boolean;
}

export interface TunerProfile {
  readonly module?: string;
  readonly address: number;
  readonly ifKHz: number;
  readonly stepKHz: number;
  readonly lowestKHz: number;
  readonly bands: readonly Band[];
  readonly aft: AftProfile;
}

export interface Input {
  readonly name: string;
  readonly kind: InputKind;
  /** Active while this input is chosen. */
  readonly select?: Line;
}

/** The sensed vertical ramp of a right picture, over the active lines. */
export interface RasterTarget {
  readonly heightMv: number;
  readonly centreMv: number;
  readonly linearityRatio: number;
  readonly sRatio: number;
}

export interface YokeProfile {
  readonly pin: number;
  readonly retraceMs: number;
  /** The sensed ramp falls as the beam goes down. */
  readonly reversed: boolean;
  readonly target?: RasterTarget;
  /** False for a sensor that is known to be bad: a flat ramp then trips nothing. */
  readonly watch?: boolean;
}

export const PROTECTION_NAMES = deepFreeze(["xray", "verticalFailure", "beamCurrent", "supplyFailure"]);
export type ProtectionName = (typeof PROTECTION_NAMES)[number];

export interface ProtectionLine extends Line {
  readonly debounceMs: number;
  /** How long after the supply comes on the input is ignored. */
  readonly startGraceMs: number;
}

export interface PipProfile {
  readonly syncDetect: Line;
  readonly enable: Line;
  readonly killer?: Line;
  readonly ntscMode?: Line;
  readonly crystal443?: Line;
  readonly freeRun?: Line;
  readonly frame?: Line;
  readonly killerLevel?: { readonly pin: number; readonly fullScaleMv: number; readonly levelMv: number };
  /** The one system that it encodes, where links rather than pins set its mode and its crystal. */
  readonly fixedSystem?: "PAL" | "NTSC";
  /** What the inset can show. A `select` is active while its source is chosen. */
  readonly sources?: readonly { readonly name: string; readonly select?: Line }[];
  /** Active while the inset's source and the main picture's have changed places. */
  readonly swap?: Line;
}

export interface KeysProfile {
  readonly buttons: readonly (Line & { readonly key: Key })[];
  readonly ladder?: {
    readonly pin: number;
    readonly toleranceMv: number;
    readonly steps: readonly { readonly key: Key; readonly mv: number }[];
  };
}

export interface DisplayProfile {
  readonly chip: string;
  readonly spi: Required<SpiOptions>;
  readonly rightPixels: number;
  readonly downLines: number;
  /** The names of the inputs whose video passes through it. */
  readonly inputs: readonly string[];
}

/** A service point on an ADC pin, and the reading at which it is right. */
export interface ServicePoint {
  readonly pin: number;
  readonly targetMv: number;
}

export interface Profile extends ChipParts {
  readonly format: number;
  readonly name: string;
  readonly chip: string;
  /** In place of a guessed one. */
  readonly chipAddress?: number;
  readonly acceptInferredLayout: boolean;
  readonly secamDecoder: boolean;
  readonly bus: { readonly sda: number; readonly scl: number; readonly hz: number };
  readonly power: {
    readonly supply: Line;
    readonly lineDrive?: Line;
    readonly degauss?: Line;
    readonly soundOn?: Line;
    readonly led?: Line;
    readonly supplySettleMs: number;
    readonly degaussMs: number;
    readonly warmUpMs: number;
    /** How long a hot tube takes to go dark, if not the usual time. */
    readonly coolDownMs?: number;
  };
  readonly inputs: readonly Input[];
  readonly tuner?: TunerProfile;
  readonly sync?: Line;
  readonly yoke?: YokeProfile;
  /** How much of the picture a right raster hides beyond each edge of the screen. */
  readonly overscanPercent: number;
  readonly rfAgc?: ServicePoint;
  readonly verticalBias?: ServicePoint;
  readonly protection: Readonly<Partial<Record<ProtectionName, ProtectionLine>>>;
  readonly pip?: PipProfile;
  readonly ir?: { readonly pin: number };
  readonly keys?: KeysProfile;
  readonly display?: DisplayProfile;
  readonly limits: Readonly<Record<string, readonly [min: number, max: number]>>;
  readonly fields: FieldOverrides;
}
