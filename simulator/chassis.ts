import type { TunerModule } from "./tuner-modules.js";

export type ChipName = "m52779sp" | "m52727sp" | "m52300bsp" | "la76850";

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
}

export interface PipWiring {
  /** Low when locked. */
  readonly syncDetect: number;
  /** High when the main picture has no burst. */
  readonly killer: number;
  readonly ntscMode: number;
  readonly crystal443: number;
  readonly freeRun: number;
  /** Filtered PWM. */
  readonly killerLevel: number;
  readonly enable: number;
  readonly frame: number;
}

/** How a television is really wired, whatever the firmware's board profile claims. */
export interface Chassis {
  readonly chip: ChipName;
  readonly tuner?: TunerWiring;
  readonly secamDecoder: boolean;
  readonly pins: ChassisPins;
  readonly pip?: PipWiring;
}

const COMMON_PINS = { sda: 21, scl: 22, supply: 26, degauss: 27, led: 2, xray: 35 };

export const REFERENCE_CHASSIS: Record<ChipName, Chassis> = {
  m52779sp: {
    chip: "m52779sp",
    tuner: { module: "uv1316", address: 0x60, ifKHz: 38_900 },
    secamDecoder: true,
    pins: { ...COMMON_PINS, yokeSense: 34, supplyFailure: 39 },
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
  },
  m52300bsp: {
    chip: "m52300bsp",
    tuner: { module: "fi1236", address: 0x60, ifKHz: 45_750 },
    secamDecoder: false,
    pins: { ...COMMON_PINS, sync: 33, lineDrive: 25, soundOn: 4, avSelect: 16, verticalFailure: 36 },
  },
  la76850: {
    chip: "la76850",
    tuner: { module: "uv1316", address: 0x60, ifKHz: 38_900, aft: { pin: 32, divider: 0.5 } },
    secamDecoder: false,
    pins: { ...COMMON_PINS, yokeSense: 34, lineDrive: 25, avSelect: 16, beamCurrent: 36, supplyFailure: 39 },
  },
};
