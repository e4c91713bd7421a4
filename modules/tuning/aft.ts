import type { Board } from "../board/board.js";
import type { VoltageAftProfile } from "../board/profile.js";
import type { AnalogInput } from "../hardware/ports.js";
import type { Settings } from "../settings/settings.js";
import { deepFreeze } from "../support/freeze.js";
import { isWhole, type JsonObject } from "../support/json-reader.js";
import type { Tuner } from "./tuner.js";

/** Where the tuner is against the carrier: negative below it, 0 on it, and ±2 by more than a step or so. */
export type AftReading = -2 | -1 | 0 | 1 | 2;

/** Without a carrier a reading is arbitrary. Null is a failed read. */
export interface Aft {
  read(): AftReading | null;
}

const READINGS: Readonly<Record<number, readonly AftReading[]>> = deepFreeze({
  3: [-2, 0, 2],
  4: [-2, -1, 1, 2],
  5: [-2, -1, 0, 1, 2],
});

/** AFT as status bits, whose codes the profile gives or the first station teaches. */
export class CodedAft implements Aft {
  readonly #board: Board;
  readonly #settings: Settings;
  readonly #given: readonly number[] | undefined;
  #checked: readonly number[] | undefined;

  constructor(board: Board, settings: Settings, given: readonly number[] | undefined) {
    this.#board = board;
    this.#settings = settings;
    this.#given = given;
  }

  /** The codes in the order met when tuning upward across a carrier. */
  get codes(): readonly number[] | undefined {
    if (this.#given) return this.#given;
    const learned = (this.#settings.learned.root[this.#board.chip.name] as JsonObject | undefined)?.aftCodes;
    if (learned === this.#checked) return this.#checked;
    const usable =
      Array.isArray(learned) && isWhole(learned.length, 3, 4) && learned.every((code) => isWhole(code, 0, 3));
    return (this.#checked = usable ? learned : undefined);
  }

  /** Undefined forgets. */
  learn(codes: readonly number[] | undefined): void {
    this.#settings.learned.set([this.#board.chip.name, "aftCodes"], codes);
  }

  readCode(): number | null {
    return this.#board.chip.readStatus() ? this.#board.chip.status.aftCode : null;
  }

  read(): AftReading | null {
    const codes = this.codes;
    const code = this.readCode();
    return codes && code !== null ? (READINGS[codes.length][codes.indexOf(code)] ?? null) : null;
  }
}

const VOLTAGE_READS = 4;
/** Shares of the swing. Over the parts' 8 to 22 mV/kHz they are 7 to 20 kHz and 45 to 125 kHz. */
const CENTRED_SHARE = 0.07;
const FAR_SHARE = 0.45;

function voltageAft(input: AnalogInput, { centreMv, swingMv, reversed }: VoltageAftProfile): Aft {
  return {
    read() {
      let sumMv = 0;
      for (let read = 0; read < VOLTAGE_READS; read++) sumMv += input.readMv();
      // Tuning high raises the IF, which lowers the voltage.
      const share = ((centreMv - sumMv / VOLTAGE_READS) / swingMv) * (reversed ? -1 : 1);
      const size = Math.abs(share) < CENTRED_SHARE ? 0 : Math.abs(share) < FAR_SHARE ? 1 : 2;
      return READINGS[5][2 + Math.sign(share) * size];
    },
  };
}

function tunerAft(tuner: Tuner, reversed: boolean): Aft {
  return {
    read() {
      const level = tuner.readAfcLevel();
      // The level rises as the carrier moves above the tuner.
      return level === null ? null : (READINGS[5][reversed ? level : 4 - level] ?? null);
    },
  };
}

export function openAft(board: Board, tuner: Tuner, settings: Settings): Aft {
  const { aft } = board.profile.tuner!;
  if (aft.source === "chip") return new CodedAft(board, settings, aft.codes);
  return aft.source === "tuner" ? tunerAft(tuner, aft.reversed) : voltageAft(board.aftVoltage!, aft);
}
