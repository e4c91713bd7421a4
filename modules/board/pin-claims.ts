import { deepFreeze } from "../support/freeze.js";
import type { JsonReader } from "../support/json-reader.js";
import type { Line } from "./profile.js";

/** `safety` is an output that must not move while the ESP32 resets. */
export type PinUse = "input" | "analog" | "output" | "safety";

const ABSENT: readonly number[] = deepFreeze([20, 24, 28, 29, 30, 31]);
const CONSOLE: readonly number[] = deepFreeze([1, 3]);
const RESTLESS_AT_RESET: readonly number[] = deepFreeze([0, 2, 5, 12, 14, 15]);
const FIRST_ADC1 = 32;
const FIRST_INPUT_ONLY = 34;

function objection(pin: number, use: PinUse): string | null {
  if (ABSENT.includes(pin)) return "does not exist on the ESP32";
  if (pin >= 6 && pin <= 11) return "belongs to the ESP32's flash";
  if (CONSOLE.includes(pin)) return "belongs to the serial console";
  if (use === "analog") return pin < FIRST_ADC1 ? "is not on ADC1; use 32 to 39" : null;
  if (use !== "input" && pin >= FIRST_INPUT_ONLY) return "is input only and cannot be an output";
  if (use === "safety" && RESTLESS_AT_RESET.includes(pin)) {
    return "is pulled or toggled while the ESP32 resets, so it must not switch the set";
  }
  return null;
}

/** Reads a profile's pins, holding each to the ESP32's rules and to one use. */
export class PinClaims {
  readonly #owners = new Map<number, JsonReader>();

  pin(field: JsonReader, use: PinUse): number {
    const pin = field.whole(0, 39);
    const owner = this.#owners.get(pin);
    const problem = objection(pin, use) ?? (owner && `is already used by ${owner.path}`);
    if (problem) throw field.error(`GPIO${pin} ${problem}`);
    this.#owners.set(pin, field);
    return pin;
  }

  line(field: JsonReader, use: PinUse, otherFields: readonly string[] = []): Line {
    field.only(["pin", "activeLow", ...otherFields]);
    return { pin: this.pin(field.at("pin"), use), activeLow: field.at("activeLow").flag() };
  }

  optionalLine(field: JsonReader, use: PinUse): Line | undefined {
    return field.present ? this.line(field, use) : undefined;
  }
}
