/** One geometry preset as a file, for another set. docs/alignment.md describes it. */
import { CHIP_NAMES } from "../../chips/catalogue/processors.js";
import type { Preset } from "../../modules/alignment/presets.js";
import { type JsonObject, JsonReader } from "../../modules/support/json-reader.js";
import { wrongUse } from "../../modules/support/refusal.js";

const PRESET_FORMAT = "jungle-preset";
const PRESET_VERSION = 1;

export interface PresetFile extends Preset {
  /** Steps of one chip's controls mean nothing on another. */
  readonly chip: string;
}

export function writePresetFile({ name, chip, offsets }: PresetFile): string {
  return `${JSON.stringify({ format: PRESET_FORMAT, version: PRESET_VERSION, name, chip, offsets }, null, 2)}\n`;
}

/** The set checks the offsets. */
export function readPresetFile(json: unknown): PresetFile {
  const root = new JsonReader(json);
  if (root.at("format").value !== PRESET_FORMAT) throw wrongUse("this is not a Jungle preset");
  const version = root.at("version").whole(1, 999);
  if (version > PRESET_VERSION) throw root.at("version").error(`${version} needs a newer junglectl`);
  root.only(["format", "version", "name", "chip", "offsets"]).at("offsets").keys();
  return {
    name: root.at("name").text(100),
    chip: root.at("chip").choice("chip", CHIP_NAMES),
    offsets: root.at("offsets").value as JsonObject,
  };
}
