/** Every wire that a profile asks for, with both of its ends. */
import { PIN_FIELDS } from "../../../modules/board/strapping.js";
import type { JsonObject } from "../../../modules/support/json-reader.js";
import { type PinName, placeOf } from "./chip-pins.js";
import { type CircuitName, CIRCUITS } from "./circuits.js";

export interface Wire {
  readonly pin: number;
  /** Its place in the profile. */
  readonly field: string;
  readonly circuit?: CircuitName;
  /** What lies between the two ends. */
  readonly through: string;
  readonly farEnd: string;
}

/** `through` is a circuit's name, or the parts in words. */
type Signal = readonly [through: string, farEnd: string, chipPin?: PinName];

const HELD_LOW = "10 kΩ to ground";
const DIRECT = "a plain wire";
const PIP_INPUT = "a divider down to 3.3 V";
const PIP_OUTPUT = "a transistor switch";

const SIGNALS: Readonly<Partial<Record<string, Signal>>> = {
  "bus.sda": ["level-shifter", "SDA", "sda"],
  "bus.scl": ["level-shifter", "SCL", "scl"],
  "power.supply": ["relay-drive", "the main supply's relay"],
  "power.degauss": ["relay-drive", "the degaussing relay"],
  "power.lineDrive": ["line-gate", "the line driver, which is fed by the line drive output", "lineOut"],
  "power.soundOn": [HELD_LOW, "the sound amplifier's enable input"],
  "power.led": ["1 kΩ in series", "the standby LED's anode, with its cathode at ground"],
  "inputs.select": [HELD_LOW, "the set's video switch"],
  "tuner.aft": ["47 kΩ in series and 47 kΩ to ground", "the AFT (fine tuning) voltage, 5 V at most", "aft"],
  sync: ["divider", "a sync detector's output", "sync"],
  yoke: ["yoke-sensor", "the vertical yoke's sampling resistor"],
  rfAgc: ["a divider down to 2.45 V", "the RF AGC output"],
  verticalBias: ["a difference amplifier", "the two vertical outputs", "verticalOut"],
  "protection.xray": ["divider", "the set's X-ray (overvoltage) fault signal"],
  "protection.verticalFailure": ["divider", "the set's vertical failure signal"],
  "protection.beamCurrent": ["divider", "the set's beam over-current signal"],
  "protection.supplyFailure": ["divider", "the set's supply failure signal"],
  "pip.syncDetect": [PIP_INPUT, "M51285BFP SYNC DET, pin 5"],
  "pip.killer": [PIP_INPUT, "M51285BFP KILLER OUT"],
  "pip.ntscMode": [PIP_OUTPUT, "M51285BFP mode pin, which is held at 5 V for NTSC"],
  "pip.crystal443": [PIP_OUTPUT, "the M51285BFP's 4.43 MHz crystal"],
  "pip.freeRun": [PIP_OUTPUT, "M51285BFP free run"],
  "pip.killerLevel": ["a low-pass filter for PWM", "M51285BFP killer level"],
  "pip.enable": [HELD_LOW, "the enable input of the inset's video switch"],
  "pip.frame": [HELD_LOW, "the enable input of the inset's frame pulse"],
  ir: [DIRECT, "the output of an infrared receiver that runs on 3.3 V"],
  "keys.ladder": ["key-ladder", "the front keys"],
  "display.clock": [DIRECT, "MAX7456 SCLK"],
  "display.dataOut": [DIRECT, "MAX7456 SDIN"],
  "display.dataIn": ["2.2 kΩ in series and 3.3 kΩ to ground", "MAX7456 SDOUT"],
  "display.select": [DIRECT, "MAX7456 CS"],
};

function signalOf(field: string): Signal {
  const key = /^keys\.buttons\.(.+)/.exec(field)?.[1];
  return key
    ? ["10 kΩ to 3.3 V", `the ${key} key, to ground`]
    : (SIGNALS[field] ?? ["your own circuit", field]);
}

function wireOf(chip: string, field: string, pin: number, line: JsonObject): Wire {
  const [through, end, chipPin] = signalOf(field);
  const circuit = Object.hasOwn(CIRCUITS, through) ? (through as CircuitName) : undefined;
  const place = chipPin && placeOf(chip, chipPin);
  const isOnChip = place?.startsWith("pin") || field.startsWith("bus.");
  return {
    pin,
    field,
    circuit,
    through: circuit ? CIRCUITS[circuit].title : through,
    farEnd: `${end}${isOnChip ? ` (${chip.toUpperCase()}: ${place})` : ""}${line.activeLow ? ", active low" : ""}`,
  };
}

export function wiresOf(profile: JsonObject): Wire[] {
  const within = (value: JsonObject, path: readonly string[], input?: unknown): Wire[] =>
    Object.entries(value).flatMap(([key, child]) => {
      if (typeof child === "object" && child !== null) {
        const inner = child as JsonObject;
        return Array.isArray(value) ? within(inner, path, inner.name) : within(inner, [...path, key], input);
      }
      if (!PIN_FIELDS.some((name) => name === key)) return [];
      const field = (key === "pin" ? path : [...path, key]).join(".");
      const wire = wireOf(String(profile.chip), field, child as number, value);
      return input ? { ...wire, farEnd: `${wire.farEnd}, which it turns to ${input}` } : wire;
    });
  return within(profile, []);
}

export const WIRE_HEADINGS = ["ESP32", "Through", "To"];

/** With the two links that every board has, and that no profile names. */
export function wireRows(profile: JsonObject): string[][] {
  const ground = placeOf(String(profile.chip), "ground");
  return [
    ...wiresOf(profile).map(({ pin, through, farEnd }) => [`GPIO${pin}`, through, farEnd]),
    ["GPIO1, GPIO3", CIRCUITS["serial-link"].title, "the computer"],
    ["Ground", DIRECT, `the signal processor's ground (${ground})`],
  ];
}
