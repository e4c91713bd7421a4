/** Factors on the delays of the signal chain. */
export interface Slowdown {
  readonly tuner: number;
  /** IF lock and AFT. */
  readonly if: number;
  /** Sync and the 50/60 flag. */
  readonly sync: number;
  /** The killer and auto mode. */
  readonly colour: number;
}

export function resolveSlowdown(option: number | Partial<Slowdown> = 1): Slowdown {
  if (typeof option === "number") return { tuner: option, if: option, sync: option, colour: option };
  return { tuner: option.tuner ?? 1, if: option.if ?? 1, sync: option.sync ?? 1, colour: option.colour ?? 1 };
}
