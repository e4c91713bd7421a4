import { awaitSync } from "../detection/sync.js";
import { SLOWEST_SYNC_MS } from "../detection/timing.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Work } from "../support/tasks.js";
import type { CodedAft } from "./aft.js";
import { CAPTURE_ABOVE_KHZ, CAPTURE_BELOW_KHZ, type FrontEnd } from "./front-end.js";

/** Below any frequency that shows sync, this far down is outside AFT's window. */
const BACK_OFF_KHZ = 375;
/** The window is about 200 kHz wide: a middle code wider than this is all of it, not one half. */
const WHOLE_WINDOW_KHZ = 140;

function* codeHere(frontEnd: FrontEnd, aft: CodedAft): Work<number | null> {
  yield* frontEnd.aftHere();
  return aft.readCode();
}

/**
 * Walks upward across the station that the tuner is on, and returns the AFT codes in the order met:
 * four if they give window and side, three if low, centred and high. Null if they make no such pattern.
 */
export function* learnAftCodes(frontEnd: FrontEnd, aft: CodedAft): Work<number[] | null> {
  const { tuner, board } = frontEnd;
  const foundKHz = tuner.tunedKHz;
  const foundCode = yield* codeHere(frontEnd, aft);
  // With no sync down there, or the same code, the carrier is so far above that the walk can start where it was found.
  const backedOff = yield* frontEnd.probe(foundKHz - BACK_OFF_KHZ);
  const startKHz = backedOff && (yield* codeHere(frontEnd, aft)) !== foundCode ? tuner.tunedKHz : foundKHz;
  const codes: number[] = [];
  let secondCodeKHz = 0;
  for (let khz = startKHz; khz <= startKHz + CAPTURE_BELOW_KHZ + CAPTURE_ABOVE_KHZ; khz += tuner.stepKHz) {
    // Sync is slow to come, and is needed only to trust a new code, or to know where the last of three ends.
    yield* frontEnd.aftAt(khz);
    let code = aft.readCode();
    if (code !== codes[codes.length - 1] || codes.length === 3) {
      if ((yield* awaitSync(board, tuner.lockedAtMs + SLOWEST_SYNC_MS)) === null) break;
      code = aft.readCode();
    }
    if (code === null) return null;
    if (code !== codes[codes.length - 1]) {
      if (codes.includes(code)) return null;
      if (codes.push(code) === 4) return codes;
    }
    if (codes.length === 2) secondCodeKHz += tuner.stepKHz;
  }
  return codes.length === 3 && secondCodeKHz > WHOLE_WINDOW_KHZ ? codes : null;
}

freezeGenerators(codeHere, learnAftCodes);
