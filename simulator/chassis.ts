import type { SpiPins } from "./spi.js";
import type { TunerModule } from "./tuner-modules.js";

export type ChipName = "m52779sp" | "m52727sp" | "m52300bsp" | "la76850" | "tda8376" | "tda8366";

/** The colour crystals, in MHz. */
export type Crystals = "3.58+3.58" | "3.58" | "4.43" | "3.58+4.43";

export type Fault = "xray" | "verticalFailure" | "beamCurrent" | "supplyFailure";

export interface TunerWiring {
  readonly module: TunerModule;
  readonly address: number;
  readonly ifKHz: number;
  /** The AFT voltage, multiplied by `divider`, on an ADC pin. */
  readonly aft?: { readonly pin: number; readonly divider: number };
}

/** GPIO numbers. Everything is active high, and an output that floats is off. */
export interface ChassisPins extends Readonly<Partial<Record<Fault, number>>> {
  readonly sda: number;
  readonly scl: number;
  /** Without it the chassis has supply whenever it is plugged in. */
  readonly supply?: number;
  readonly degauss?: number;
  readonly led?: number;
  readonly lineDrive?: number;
  readonly soundOn?: number;
  readonly avSelect?: number;
  readonly sync?: number;
  readonly yokeSense?: number;
  /** The RF AGC output, divided down for the ADC. */
  readonly rfAgcSense?: number;
  /** The difference between the M52779SP's two ramp outputs, amplified about 1250 mV. */
  readonly verticalBiasSense?: number;
  /** The infrared receiver's output. */
  readonly ir?: number;
}

export interface PipWiring {
  /** Low when locked. */
  readonly syncDetect: number;
  /** High when the main picture has no burst. */
  readonly killer?: number;
  readonly ntscMode?: number;
  readonly crystal443?: number;
  readonly freeRun?: number;
  /** Filtered PWM. */
  readonly killerLevel?: number;
  readonly enable: number;
  readonly frame?: number;
  /** The inset shows the AV input, or the Y/C input while this is high. */
  readonly sourceSelect?: number;
  /** While it is high, the inset's source and the main picture's change places. */
  readonly swap?: number;
  /** Links set the mode and the crystal, in place of `ntscMode` and `crystal443`. */
  readonly linkedSystem?: "PAL" | "NTSC";
}

export interface FrontKeyWiring {
  /** By key. Each pulls its pin low. */
  readonly buttons?: Readonly<Record<string, number>>;
  /** With no key down, the pin is pulled up. */
  readonly ladder?: { readonly pin: number; readonly levelsMv: Readonly<Record<string, number>> };
}

/** How a television is really wired, whatever the firmware's board profile claims. */
export interface Chassis {
  readonly chip: ChipName;
  /** Fits a TDA8376A in place of a TDA8376. */
  readonly variant?: "A";
  /** Those of a Philips chip. Default: one of each. */
  readonly crystals?: Crystals;
  /** Whether the vertical output stage sends a Philips chip guard pulses. Default: it does. */
  readonly verticalGuard?: boolean;
  /** Where the chip answers, if not at the usual address. */
  readonly chipAddress?: number;
  readonly tuner?: TunerWiring;
  /** A monitor: its AV socket goes to the chip where a tuner's video would. */
  readonly avWiredIn?: boolean;
  readonly secamDecoder: boolean;
  readonly pins: ChassisPins;
  /** Logic lines that pass through an inverter. An output that floats is still off. */
  readonly invertedPins?: readonly number[];
  readonly pip?: PipWiring;
  readonly keys?: FrontKeyWiring;
  /** A MAX7456 in the composite path. */
  readonly osd?: SpiPins;
}

const COMMON_PINS = { sda: 21, scl: 22, supply: 26, degauss: 27, led: 2, xray: 35, ir: 23 };
const PHILIPS_PARTS = { crystals: "3.58+4.43", verticalGuard: true } as const;
const PHILIPS_PINS = { ...COMMON_PINS, soundOn: 4, yokeSense: 34, supplyFailure: 39 };
const OSD = { clock: 14, dataOut: 13, dataIn: 5, select: 15 };
const LADDER_MV = {
  power: 300,
  menu: 600,
  "volume-down": 900,
  "volume-up": 1200,
  "programme-down": 1500,
  "programme-up": 1800,
  input: 2100,
};

export const REFERENCE_CHASSIS: Record<ChipName, Chassis> = {
  m52779sp: {
    chip: "m52779sp",
    tuner: { module: "uv1316", address: 0x60, ifKHz: 38_900 },
    secamDecoder: true,
    pins: { ...COMMON_PINS, yokeSense: 34, supplyFailure: 39, ir: 25 },
    keys: { ladder: { pin: 32, levelsMv: LADDER_MV } },
    osd: OSD,
    pip: {
      syncDetect: 36,
      killer: 33,
      ntscMode: 16,
      crystal443: 17,
      freeRun: 18,
      killerLevel: 19,
      enable: 23,
      frame: 4,
    },
  },
  m52727sp: {
    chip: "m52727sp",
    tuner: { module: "fi1216", address: 0x60, ifKHz: 38_900 },
    secamDecoder: true,
    pins: { ...COMMON_PINS, sync: 33, lineDrive: 25, verticalFailure: 36, supplyFailure: 39 },
    keys: { ladder: { pin: 32, levelsMv: LADDER_MV } },
    osd: OSD,
  },
  m52300bsp: {
    chip: "m52300bsp",
    tuner: { module: "fi1236", address: 0x60, ifKHz: 45_750 },
    secamDecoder: false,
    pins: { ...COMMON_PINS, sync: 33, lineDrive: 25, soundOn: 4, avSelect: 16, verticalFailure: 36 },
    keys: {
      buttons: {
        power: 17,
        menu: 18,
        "volume-down": 19,
        "volume-up": 32,
        "programme-down": 34,
        "programme-up": 39,
      },
    },
    osd: OSD,
  },
  la76850: {
    chip: "la76850",
    tuner: { module: "uv1316", address: 0x60, ifKHz: 38_900, aft: { pin: 32, divider: 0.5 } },
    secamDecoder: false,
    pins: { ...COMMON_PINS, yokeSense: 34, lineDrive: 25, avSelect: 16, beamCurrent: 36, supplyFailure: 39 },
    keys: { ladder: { pin: 33, levelsMv: LADDER_MV } },
    osd: OSD,
  },
  // It has no IF, so its tuner has a demodulator.
  tda8376: {
    chip: "tda8376",
    ...PHILIPS_PARTS,
    tuner: { module: "fi1216", address: 0x60, ifKHz: 38_900 },
    secamDecoder: true,
    pins: PHILIPS_PINS,
    keys: { ladder: { pin: 32, levelsMv: LADDER_MV } },
    osd: OSD,
  },
  tda8366: {
    chip: "tda8366",
    ...PHILIPS_PARTS,
    tuner: { module: "uv1316", address: 0x60, ifKHz: 38_900 },
    secamDecoder: true,
    pins: PHILIPS_PINS,
    keys: { ladder: { pin: 32, levelsMv: LADDER_MV } },
    osd: OSD,
  },
};
