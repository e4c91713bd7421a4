/** The part values of the interface circuits, and what follows from them. The drawings and their notes both read these. */

export const LOGIC_V = 3.3;
/** The least that an ESP32 output gives when high: 0.8 of its supply. */
export const OUTPUT_HIGH_V = 0.8 * LOGIC_V;
/** The pull-up that an ESP32 pin may have during a reset. */
const INTERNAL_PULL_OHMS = 45_000;
const BASE_V = 0.8;

export function parallel(one: number, other: number): number {
  return (one * other) / (one + other);
}

export function divided(volts: number, topOhms: number, bottomOhms: number): number {
  return (volts * bottomOhms) / (topOhms + bottomOhms);
}

export function ohms(value: number): string {
  return value >= 1000 ? `${value / 1000} kΩ` : `${value} Ω`;
}

export const SHIFTER = { pullUpOhms: 4700, seriesOhms: 100, busV: 5, busPf: 200 };
export const SHIFTER_SINK_MA = (1000 * (LOGIC_V + SHIFTER.busV)) / SHIFTER.pullUpOhms;
/** From 30% to 70%, as the I²C specification measures it. */
export const SHIFTER_RISE_US = Math.log(0.7 / 0.3) * SHIFTER.pullUpOhms * SHIFTER.busPf * 1e-6;

export const RELAY = { baseOhms: 470, holdOffOhms: 4700, coilMa: 75 };
export const RELAY_BASE_MA = (1000 * (OUTPUT_HIGH_V - BASE_V)) / RELAY.baseOhms;
export const RELAY_HELD_OFF_V = divided(LOGIC_V, INTERNAL_PULL_OHMS, RELAY.holdOffOhms);

export const GATE = { baseOhms: 4700, biasOhms: 4700, supplyV: 5, driveMa: 10 };
export const GATE_BIAS_MA = (1000 * (GATE.supplyV - BASE_V)) / GATE.biasOhms;

export const DIVIDER = {
  bottomOhms: 47_000,
  filterNf: 10,
  testOhms: 1000,
  tops: [
    { signalV: 5, topOhms: 33_000 },
    { signalV: 8, topOhms: 82_000 },
    { signalV: 9, topOhms: 91_000 },
    { signalV: 12, topOhms: 150_000 },
  ],
};

export interface YokeRange {
  readonly senseVpp: number;
  readonly inputOhms: number;
  readonly feedbackOhms: number;
}

export const YOKE = {
  offsetOhms: 36_000,
  groundOhms: 10_000,
  inputNf: 2.2,
  outputOhms: 1000,
  outputNf: 22,
  ranges: [
    { senseVpp: 1, inputOhms: 10_000, feedbackOhms: 8200 },
    { senseVpp: 2, inputOhms: 20_000, feedbackOhms: 1000 },
  ] satisfies YokeRange[],
};

/** At the ESP32's pin, for a voltage across the set's sampling resistor. */
export function yokeOutputV({ inputOhms, feedbackOhms }: YokeRange, senseV: number): number {
  const inputV = senseV + divided(LOGIC_V - senseV, YOKE.offsetOhms, inputOhms);
  return inputV * (1 + feedbackOhms / YOKE.groundOhms);
}

export const LADDER = {
  pullUpOhms: 10_000,
  keyOhms: {
    power: 1000,
    menu: 2200,
    "volume-down": 3900,
    "volume-up": 5600,
    "programme-down": 8200,
    "programme-up": 12_000,
    input: 18_000,
  },
};

export function ladderMv(keyOhms: number): number {
  return Math.round(1000 * divided(LOGIC_V, LADDER.pullUpOhms, keyOhms));
}
