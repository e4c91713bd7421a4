import type { JsonReader } from "../support/json-reader.js";
import type { PinClaims } from "./pin-claims.js";
import type { Line, PipProfile } from "./profile.js";
import { readName } from "./read-name.js";

function readSources(field: JsonReader, pins: PinClaims): PipProfile["sources"] {
  const sources: { name: string; select?: Line }[] = [];
  for (const item of field.list(2, 4)) {
    const name = readName(item.only(["name", "select"]).at("name"));
    const select = pins.optionalLine(item.at("select"), "output");
    const twin = sources.find((other) => other.name === name || (!other.select && !select));
    if (twin) throw item.error(`nothing tells it from ${twin.name}; give it a name and a select of its own`);
    sources.push({ name, select });
  }
  return sources;
}

export function readPip(field: JsonReader, pins: PinClaims): PipProfile {
  field.only([
    "syncDetect",
    "enable",
    "killer",
    "ntscMode",
    "crystal443",
    "freeRun",
    "frame",
    "killerLevel",
    "fixedSystem",
    "sources",
    "swap",
  ]);
  return {
    syncDetect: pins.line(field.at("syncDetect"), "input"),
    enable: pins.line(field.at("enable"), "output"),
    killer: pins.optionalLine(field.at("killer"), "input"),
    ntscMode: pins.optionalLine(field.at("ntscMode"), "output"),
    crystal443: pins.optionalLine(field.at("crystal443"), "output"),
    freeRun: pins.optionalLine(field.at("freeRun"), "output"),
    frame: pins.optionalLine(field.at("frame"), "output"),
    killerLevel: field.at("killerLevel").optional((level) => ({
      pin: pins.pin(level.only(["pin", "fullScaleMv", "levelMv"]).at("pin"), "output"),
      fullScaleMv: level.at("fullScaleMv").whole(1000, 5000, 3300),
      levelMv: level.at("levelMv").whole(0, 5000, 2500),
    })),
    fixedSystem: field
      .at("fixedSystem")
      .optional((system) => system.choice("system", ["PAL", "NTSC"] as const)),
    sources: field.at("sources").optional((list) => readSources(list, pins)),
    swap: pins.optionalLine(field.at("swap"), "output"),
  };
}
