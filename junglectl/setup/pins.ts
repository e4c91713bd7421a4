/** Chooses a GPIO for each line of a new profile. */

/**
 * These have one job each, so that they are the same on every sheet. Only the LED and the display are on pins that
 * the ESP32 reads as it resets, and at the levels that it needs. GPIO0 and 12, and the four pins that some modules
 * keep or lack, are never used.
 */
export const FIXED_PINS = {
  bus: { sda: 21, scl: 22 },
  supply: 26,
  lineDrive: 25,
  degauss: 27,
  led: 2,
  soundOn: 4,
  display: { clock: 14, dataOut: 13, dataIn: 5, select: 15 },
};

/** Each in the order of choice. The pins that can do least go first; 36 and 39 glitch as the ADC starts. */
const POOLS = {
  analog: [32, 34, 33],
  output: [18, 19],
  infrared: [23],
  input: [35, 39, 36, 34, 33, 32, 19, 18, 23],
};

/** Plain inputs must be taken last, as they can have any pin that is left. */
export function pinTaker(): (use: keyof typeof POOLS) => number {
  const taken = new Set<number>();
  return (use) => {
    const pin = POOLS[use].find((candidate) => !taken.has(candidate));
    if (pin === undefined) throw new RangeError(`no pin is left for another ${use}`);
    taken.add(pin);
    return pin;
  };
}
