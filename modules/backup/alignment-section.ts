import { CHIP_NAMES } from "../../chips/catalogue.js";
import { FIELD_RATES_HZ } from "../../chips/signal.js";
import { MAX_PRESETS, type Preset, storedPresets } from "../alignment/presets.js";
import { readRasterTarget } from "../board/read-profile.js";
import type { Setting } from "../controls/preferences.js";
import { deepFreeze } from "../support/freeze.js";
import { isObject, isWhole, type JsonObject, type JsonReader } from "../support/json-reader.js";
import { encodeName } from "../tuning/programmes.js";
import type { Contents, Section } from "./section.js";
import { at, forEachNamed, readValues, writeValues } from "./values.js";

const RATES = deepFreeze(FIELD_RATES_HZ.map(String));

function ofKind({ controls }: Contents, kind: Setting["kind"]): Setting[] {
  return controls.all.filter((setting) => setting.kind === kind);
}

/** Only what this firmware would use, so that whatever is written can be read. */
function writeOffsets(stored: unknown, geometry: readonly Setting[]): JsonObject {
  const offsets: Record<string, JsonObject> = {};
  for (const rate of RATES) {
    const steps = isObject(stored) ? stored[rate] : undefined;
    for (const { name, max } of geometry) {
      if (isObject(steps) && isWhole(steps[name], -max, max)) (offsets[rate] ??= {})[name] = steps[name];
    }
  }
  return offsets;
}

function readOffsets(json: JsonReader, geometry: readonly Setting[]): JsonObject {
  const offsets: Record<string, JsonObject> = {};
  for (const rate of json.only(RATES).keys()) {
    forEachNamed(
      json.at(rate),
      geometry,
      ({ name, max }, steps) => ((offsets[rate] ??= {})[name] = steps.whole(-max, max)),
    );
  }
  return offsets;
}

function readPresets(json: JsonReader, geometry: readonly Setting[]): Preset[] {
  const presets: Preset[] = [];
  for (const item of json.list(0, MAX_PRESETS)) {
    const field = item.only(["name", "offsets"]).at("name");
    const name = field.text(100);
    at(field, () => encodeName(name));
    if (presets.some((other) => other.name.toLowerCase() === name.toLowerCase()))
      throw field.error("it stands twice");
    presets.push({ name, offsets: readOffsets(item.at("offsets"), geometry) });
  }
  return presets;
}

function isEmpty(value: object): boolean {
  return Object.keys(value).length === 0;
}

export const ALIGNMENT_SECTION = deepFreeze<Section>({
  write(contents) {
    const { controls, alignment, profile } = contents;
    const { chip } = profile;
    const geometry = ofKind(contents, "geometry");
    const offsets = profile.inputs.map(
      ({ name }) => [name, writeOffsets(alignment.get([chip, "offsets", name]), geometry)] as const,
    );
    return {
      chip,
      controls: writeValues(controls, ofKind(contents, "alignment"), { fieldHz: 50 }),
      geometry: Object.fromEntries(
        FIELD_RATES_HZ.map((fieldHz) => [fieldHz, writeValues(controls, geometry, { fieldHz })]),
      ),
      offsets: Object.fromEntries(offsets.filter(([, steps]) => !isEmpty(steps))),
      presets: storedPresets(alignment.get([chip, "presets"])).map((preset) => ({
        name: preset.name,
        offsets: writeOffsets(preset.offsets, geometry),
      })),
      target: alignment.get([chip, "target"]) ?? null,
    };
  },

  read(json, contents, skipped) {
    const { controls, alignment, profile } = contents;
    const geometry = ofKind(contents, "geometry");
    json.only(["chip", "controls", "geometry", "offsets", "presets", "target"]);
    const chip = json.at("chip").choice("chip", CHIP_NAMES);
    if (chip !== profile.chip) {
      throw json
        .at("chip")
        .error(`this is the alignment of an ${chip}, and the set has an ${profile.chip}`, "failed");
    }
    readValues(json.at("controls"), controls, ofKind(contents, "alignment"), { fieldHz: 50 });
    json.at("geometry").optional((rates) => {
      rates.only(RATES);
      for (const fieldHz of FIELD_RATES_HZ)
        readValues(rates.at(String(fieldHz)), controls, geometry, { fieldHz });
    });
    json.at("offsets").optional((inputs) => {
      const names = profile.inputs.map(({ name }) => name);
      skipped.push(
        ...inputs
          .keys()
          .filter((name) => !names.includes(name))
          .map((name) => inputs.at(name).path),
      );
      for (const name of names) {
        alignment.set(
          [chip, "offsets", name],
          inputs.at(name).optional((offsets) => readOffsets(offsets, geometry)),
        );
      }
    });
    json.at("presets").optional((list) => {
      const presets = readPresets(list, geometry);
      alignment.set([chip, "presets"], isEmpty(presets) ? undefined : presets);
    });
    json.at("target").optional((target) => {
      alignment.set([chip, "target"], target.value === null ? undefined : readRasterTarget(target));
    });
  },
});
