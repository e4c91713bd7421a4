/** What a Philips processor's crystals, and what it has been told of them, do to the line rate and the colour. */
import type { Crystals } from "../chassis.js";
import type { VideoSignal } from "../signal.js";

const LOW_HZ = 3_579_545;
const HIGH_HZ = 4_433_619;
const EMPTY = 0;

/** In the order of XA and XB. */
export const CRYSTAL_CODES: readonly Crystals[] = ["3.58+3.58", "3.58", "4.43", "3.58+4.43"];

const ON_PINS_HZ: Readonly<Record<Crystals, readonly [first: number, second: number]>> = {
  "3.58+3.58": [LOW_HZ, LOW_HZ],
  "3.58": [LOW_HZ, EMPTY],
  "4.43": [EMPTY, HIGH_HZ],
  "3.58+4.43": [LOW_HZ, HIGH_HZ],
};

/**
 * The calibrated line rate over the right one. The datasheet does not say which crystal is the reference, so the model
 * takes the one that does most harm, and lets an empty pin do as much as a slow crystal.
 */
export function lineRateFactor(fitted: Crystals, told: Crystals): number {
  const factors = ON_PINS_HZ[told].map((toldHz, pin) => {
    const fittedHz = ON_PINS_HZ[fitted][pin];
    if (toldHz === EMPTY) return 1;
    return fittedHz === EMPTY ? LOW_HZ / HIGH_HZ : fittedHz / toldHz;
  });
  const slowest = Math.min(...factors);
  return slowest < 1 ? slowest : Math.max(...factors);
}

/** A signal's code in CM2 to CM0 and CD2 to CD0, or 0 if the crystal for it is not both fitted and declared. */
export function colourCode({ colour, fieldHz }: VideoSignal, fitted: Crystals, told: Crystals): number {
  const has = (pin: number, hz: number): boolean =>
    ON_PINS_HZ[fitted][pin] === hz && ON_PINS_HZ[told][pin] === hz;
  switch (colour) {
    case "NTSC-3.58":
      return has(0, LOW_HZ) ? 1 : 0;
    case "PAL-4.43":
      return has(1, HIGH_HZ) ? 2 : 0;
    case "SECAM":
      return has(1, HIGH_HZ) ? 3 : 0;
    case "NTSC-4.43":
      return has(1, HIGH_HZ) ? 4 : 0;
    case "PAL-3.58":
      // Of two such crystals, the second is taken to be the one for PAL N.
      if (fitted === "3.58+3.58" && fieldHz === 50) return has(1, LOW_HZ) ? 6 : 0;
      return has(0, LOW_HZ) ? 5 : 0;
    case "none":
      return 0;
  }
}
