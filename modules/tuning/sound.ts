import { SOUND_OFFSETS_KHZ, type SoundKHz } from "../../chips/signal.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Work } from "../support/tasks.js";
import { findCarrier } from "./centre.js";
import type { FrontEnd } from "./front-end.js";

/** Outside AFT's window and inside the capture range, after rounding to a step. */
const SIDE_KHZ = 165;
/** Without a carrier AFT wanders, but too slowly to follow the tuner back and forth. */
const CROSSINGS = 4;

/** Lowest offset first, because a higher one may be the next channel's picture. */
export function* findSound(frontEnd: FrontEnd, pictureKHz: number): Work<SoundKHz | null> {
  let crossings = 0;
  for (const soundKHz of SOUND_OFFSETS_KHZ) {
    // Above first: if the carrier is a higher candidate, that one reading rules this one out.
    for (let side = 1; ; side = -side) {
      const reading = Math.sign((yield* frontEnd.aftAt(pictureKHz + soundKHz + side * SIDE_KHZ)) ?? 0);
      if (reading !== side) {
        // A reading of too low is already the first of the next candidate's.
        crossings = reading < 0 ? 1 : 0;
        break;
      }
      if (++crossings === CROSSINGS) return soundKHz;
    }
  }
  return null;
}

/** For a frequency that shows a picture but may be off its carrier. */
export function* findSoundNear(frontEnd: FrontEnd, tunedKHz: number): Work<SoundKHz | null> {
  const carrierKHz = (yield* frontEnd.probe(tunedKHz)) && (yield* findCarrier(frontEnd, tunedKHz));
  return carrierKHz ? yield* findSound(frontEnd, carrierKHz) : null;
}

freezeGenerators(findSound, findSoundNear);
