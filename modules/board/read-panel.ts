/** The parts of a profile that the viewer touches and reads: front keys and display. */
import { DISPLAY_NAMES } from "../../chips/catalogue/displays.js";
import { type Key, KEYS } from "../hardware/keys.js";
import type { JsonReader } from "../support/json-reader.js";
import { unknownName } from "../support/suggest.js";
import type { PinClaims } from "./pin-claims.js";
import type { DisplayProfile, Input, KeysProfile } from "./profile.js";

function keyNames(field: JsonReader): Key[] {
  return field.keys().map((name) => {
    const key = KEYS.find((candidate) => candidate === name);
    if (!key) throw field.error(unknownName("key", name, KEYS).message);
    return key;
  });
}

function readLadder(field: JsonReader, pins: PinClaims): KeysProfile["ladder"] {
  field.only(["pin", "levelsMv", "toleranceMv"]);
  const levels = field.at("levelsMv");
  const toleranceMv = field.at("toleranceMv").whole(30, 500, 120);
  const steps: { key: Key; mv: number }[] = [];
  for (const key of keyNames(levels)) {
    const mv = levels.at(key).whole(0, 2450);
    const near = steps.find((other) => Math.abs(other.mv - mv) <= 2 * toleranceMv);
    if (near) throw levels.at(key).error(`it is within twice toleranceMv (${toleranceMv}) of ${near.key}`);
    steps.push({ key, mv });
  }
  if (steps.length === 0) throw levels.error("no key is listed");
  return { pin: pins.pin(field.at("pin"), "analog"), toleranceMv, steps };
}

export function readKeys(field: JsonReader, pins: PinClaims): KeysProfile {
  const buttons = field.only(["buttons", "ladder"]).at("buttons");
  return {
    buttons: (buttons.optional(keyNames) ?? []).map((key) => ({
      ...pins.line(buttons.at(key), "input"),
      key,
    })),
    ladder: field.at("ladder").optional((ladder) => readLadder(ladder, pins)),
  };
}

export function readDisplay(field: JsonReader, inputs: readonly Input[], pins: PinClaims): DisplayProfile {
  field.only(["chip", "clock", "dataOut", "dataIn", "select", "hz", "rightPixels", "downLines", "inputs"]);
  const names = inputs.map(({ name }) => name);
  const composite = inputs.filter(({ kind }) => kind === "tuner" || kind === "av").map(({ name }) => name);
  const listed = field
    .at("inputs")
    .optional((list) => list.list(1, names.length).map((item) => item.choice("input", names)));
  if (!listed && composite.length === 0) {
    throw field
      .at("inputs")
      .error("missing; no input is composite, so name those that pass through the display");
  }
  return {
    chip: field.at("chip").choice("display", DISPLAY_NAMES),
    spi: {
      clock: pins.pin(field.at("clock"), "output"),
      dataOut: pins.pin(field.at("dataOut"), "output"),
      dataIn: pins.pin(field.at("dataIn"), "input"),
      select: pins.pin(field.at("select"), "output"),
      hz: field.at("hz").whole(250_000, 10_000_000, 1_000_000),
    },
    rightPixels: field.at("rightPixels").whole(-32, 31, 0),
    downLines: field.at("downLines").whole(-16, 15, 0),
    inputs: listed ?? composite,
  };
}
