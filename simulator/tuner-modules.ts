export interface TunerBands {
  /** The highest picture carrier of the low band and of the mid band. */
  readonly limitsKHz: readonly [number, number];
  /** Low, mid, high. */
  readonly bandBytes: readonly [number, number, number];
  readonly reportsAfc: boolean;
}

export const TUNER_MODULES = {
  fi1216: { limitsKHz: [168_250, 447_250], bandBytes: [0xa0, 0x90, 0x30], reportsAfc: true },
  fi1246: { limitsKHz: [140_250, 463_250], bandBytes: [0xa0, 0x90, 0x30], reportsAfc: true },
  fi1236: { limitsKHz: [157_250, 451_250], bandBytes: [0xa0, 0x90, 0x30], reportsAfc: true },
  fm1216me: { limitsKHz: [158_000, 442_000], bandBytes: [0x01, 0x02, 0x04], reportsAfc: true },
  "temic-pal": { limitsKHz: [140_250, 463_250], bandBytes: [0x02, 0x04, 0x01], reportsAfc: true },
  "lg-tapc": { limitsKHz: [170_000, 450_000], bandBytes: [0x01, 0x02, 0x08], reportsAfc: true },
  "alps-tsbh1": { limitsKHz: [137_250, 385_250], bandBytes: [0x01, 0x02, 0x08], reportsAfc: true },
  // Its limits are assumed. It has no demodulator, hence no AFC.
  uv1316: { limitsKHz: [160_250, 442_000], bandBytes: [0x01, 0x02, 0x04], reportsAfc: false },
} as const satisfies Record<string, TunerBands>;

export type TunerModule = keyof typeof TUNER_MODULES;

export const LOWEST_KHZ = 44_000;
export const HIGHEST_KHZ = 872_000;
const OVERLAP_KHZ = 8000;

/** `band` is 0, 1 or 2, or -1 for a byte that selects none. */
export function bandReaches({ limitsKHz }: TunerBands, band: number, pictureKHz: number): boolean {
  if (band < 0) return false;
  const fromKHz = band === 0 ? LOWEST_KHZ : limitsKHz[band - 1] - OVERLAP_KHZ;
  const toKHz = band === 2 ? HIGHEST_KHZ : limitsKHz[band] + OVERLAP_KHZ;
  return pictureKHz >= fromKHz && pictureKHz <= toKHz;
}
