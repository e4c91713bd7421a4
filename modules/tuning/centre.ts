import { frequencyName } from "../broadcast/plans.js";
import { freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { CodedAft } from "./aft.js";
import { CAPTURE_ABOVE_KHZ, CAPTURE_BELOW_KHZ, type FrontEnd } from "./front-end.js";
import { learnAftCodes } from "./learn-aft.js";

const MAX_READINGS = 14;

/**
 * From a frequency that shows sync, finds the carrier to half a step, or null if AFT never crosses over.
 * Only the side is trusted; how far AFT says it is just picks the stride.
 */
function* centreOnCarrier(frontEnd: FrontEnd): Work<number | null> {
  const { tuner } = frontEnd;
  const { stepKHz } = tuner;
  const startKHz = tuner.tunedKHz;
  // Any longer a stride up could leave the capture range, where AFT means nothing.
  const longStrideKHz = Math.floor(CAPTURE_ABOVE_KHZ / stepKHz) * stepKHz;
  let belowKHz = -Infinity;
  let aboveKHz = Infinity;
  let reading = yield* frontEnd.aftHere();
  for (let count = 0; count < MAX_READINGS && reading !== null; count++) {
    const hereKHz = tuner.tunedKHz;
    if (reading === 0) return hereKHz;
    if (reading < 0) belowKHz = hereKHz;
    else aboveKHz = hereKHz;
    const gapSteps = Math.round((aboveKHz - belowKHz) / stepKHz);
    if (gapSteps <= 1) return (belowKHz + aboveKHz) / 2;

    let nextKHz: number;
    if (Math.abs(reading) === 1) nextKHz = hereKHz - reading * stepKHz;
    else if (gapSteps < Infinity) nextKHz = belowKHz + Math.floor(gapSteps / 2) * stepKHz;
    else nextKHz = reading < 0 ? hereKHz + longStrideKHz : hereKHz - 2 * stepKHz;
    const offsetKHz = nextKHz - startKHz;
    if (offsetKHz > CAPTURE_BELOW_KHZ + CAPTURE_ABOVE_KHZ || offsetKHz < -2 * CAPTURE_ABOVE_KHZ) break;
    reading = yield* frontEnd.aftAt(nextKHz);
  }
  return null;
}

/** Centres on the station that a probe has just seen, learning the AFT codes if need be. Null if it has gone. */
export function* findCarrier(frontEnd: FrontEnd, probeKHz: number): Work<number | null> {
  const { aft } = frontEnd;
  for (let attempt = 0; attempt < 2; attempt++) {
    if (aft instanceof CodedAft && !aft.codes) {
      aft.learn((yield* learnAftCodes(frontEnd, aft)) ?? undefined);
      if (!(yield* frontEnd.probe(probeKHz))) return null;
    }
    const carrierKHz = yield* centreOnCarrier(frontEnd);
    if (carrierKHz !== null) return carrierKHz;
    // Learned codes may be another chip's, if it has been replaced.
    if (aft instanceof CodedAft) aft.learn(undefined);
    if (!(yield* frontEnd.probe(probeKHz))) return null;
  }
  throw new Refusal(
    `AFT does not pass through its centre on the station near ${frequencyName(probeKHz)}; ` +
      "check tuner.aft and tuner.ifKHz in the profile, and align the IF oscillator",
  );
}

freezeGenerators(centreOnCarrier, findCarrier);
