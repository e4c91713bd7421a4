import { COLOUR_SYSTEMS, FIELD_RATES_HZ, MODULATIONS, SOUND_OFFSETS_KHZ } from "../../chips/signal.js";
import type { JsonReader } from "../support/json-reader.js";
import { encodeName } from "../support/names.js";
import { MAX_FINE_KHZ, type Programme } from "../tuning/programmes.js";
import { at } from "./values.js";

function orUnknown<T extends string | number>(
  json: JsonReader,
  what: string,
  choices: readonly T[],
): T | null {
  return json.present && json.value !== null ? json.choice(what, choices) : null;
}

/** A programme as "channels" lists it. Its place in the list counts, not its number. */
export function readChannel(json: JsonReader): Programme {
  json.only([
    "number",
    "name",
    "pictureKHz",
    "colour",
    "fieldHz",
    "soundKHz",
    "fineKHz",
    "skip",
    "forced",
    "modulation",
  ]);
  const name = json.at("name").text(100);
  at(json.at("name"), () => encodeName(name));
  return {
    name,
    pictureKHz: json.at("pictureKHz").whole(30_000, 1_000_000),
    colour: orUnknown(json.at("colour"), "colour", ["none", ...COLOUR_SYSTEMS] as const),
    fieldHz: orUnknown(json.at("fieldHz"), "field rate", FIELD_RATES_HZ),
    soundKHz: orUnknown(json.at("soundKHz"), "sound offset", SOUND_OFFSETS_KHZ),
    fineKHz: json.at("fineKHz").whole(-MAX_FINE_KHZ, MAX_FINE_KHZ, 0),
    skip: json.at("skip").flag(),
    forced: json.at("forced").flag(),
    modulation: orUnknown(json.at("modulation"), "modulation", MODULATIONS),
  };
}
