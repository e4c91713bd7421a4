import { deepFreeze } from "../support/freeze.js";
import type { Band } from "./profile.js";

/** The UV1316's range. It is assumed for the others, and a profile can give its own. */
export const LOWEST_KHZ = 48250;
const HIGHEST_KHZ = 863250;
/** Every module's divider has fifteen bits. */
export const MAX_DIVIDER = 0x7fff;

function bands(lowKHz: number, midKHz: number, [low, mid, high]: readonly number[]): Band[] {
  return [
    { upToKHz: lowKHz, byte: low },
    { upToKHz: midKHz, byte: mid },
    { upToKHz: HIGHEST_KHZ, byte: high },
  ];
}

export const TUNER_MODULES: Readonly<Record<string, readonly Band[]>> = deepFreeze({
  fi1216: bands(168250, 447250, [0xa0, 0x90, 0x30]),
  fi1246: bands(140250, 463250, [0xa0, 0x90, 0x30]),
  fi1236: bands(157250, 451250, [0xa0, 0x90, 0x30]),
  fm1216me: bands(158000, 442000, [0x01, 0x02, 0x04]),
  "temic-pal": bands(140250, 463250, [0x02, 0x04, 0x01]),
  "lg-tapc": bands(170000, 450000, [0x01, 0x02, 0x08]),
  "alps-tsbh1": bands(137250, 385250, [0x01, 0x02, 0x08]),
  // Guessed: both limits and the mid-band byte.
  uv1316: bands(160250, 442000, [0x01, 0x02, 0x04]),
});
