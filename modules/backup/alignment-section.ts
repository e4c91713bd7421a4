import { CHIP_NAMES } from "../../chips/catalogue/processors.js";
import { FIELD_RATES_HZ } from "../../chips/signal.js";
import { MAX_PRESETS, type Preset, storedPresets } from "../alignment/presets.js";
import { readRasterTarget } from "../board/read-profile.js";
import type { Setting } from "../controls/preferences.js";
import { deepFreeze, freezeGenerators } from "../support/freeze.js";
import { isObject, isWhole, type JsonObject, type JsonReader } from "../support/json-reader.js";
import { encodeName } from "../support/names.js";
import type { Work } from "../support/tasks.js";
import type { Contents, Section } from "./section.js";
import { at, forEachNamed, readValuesInSteps, writeValues } from "./values.js";

const RATES = deepFreeze(FIELD_RATES_HZ.map(String));

function ofKind({ controls }: Contents, kind: Setting["kind"]): Setting[] {
  return controls.all.filter((setting) => setting.kind === kind);
}

/** Only what this firmware would use, so that whatever is written can be read. */
function* writeOffsets(stored: unknown, geometry: readonly Setting[]): Work<JsonObject> {
  yield 0;
  const offsets: Record<string, JsonObject> = {};
  for (const rate of RATES) {
    const steps = isObject(stored) ? stored[rate] : undefined;
    for (const { name, max } of geometry) {
      if (isObject(steps) && isWhole(steps[name], -max, max)) (offsets[rate] ??= {})[name] = steps[name];
    }
  }
  return offsets;
}

export function* readOffsets(json: JsonReader, geometry: readonly Setting[]): Work<JsonObject> {
  yield 0;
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

function* readPresets(json: JsonReader, geometry: readonly Setting[]): Work<Preset[]> {
  const presets: Preset[] = [];
  for (const item of json.list(0, MAX_PRESETS)) {
    const field = item.only(["name", "offsets"]).at("name");
    const name = field.text(100);
    at(field, () => encodeName(name));
    if (presets.some((other) => other.name.toLowerCase() === name.toLowerCase()))
      throw field.error("it stands twice");
    presets.push({ name, offsets: yield* readOffsets(item.at("offsets"), geometry) });
  }
  return presets;
}

/** For each input, the preset that it has and the offsets of its own that are set aside. */
function* writeRecall(
  { alignment, profile }: Contents,
  presets: readonly Preset[],
  geometry: readonly Setting[],
): Work<JsonObject> {
  const recall: JsonObject = {};
  for (const { name: input } of profile.inputs) {
    const stored = alignment.get([profile.chip, "recall", input]);
    if (!isObject(stored)) continue;
    const name = presets.find((preset) => preset.name === stored.name)?.name;
    const own = yield* writeOffsets(stored.own, geometry);
    if (name || !isEmpty(own)) recall[input] = { name, own: isEmpty(own) ? undefined : own };
  }
  return recall;
}

function* readRecall(json: JsonReader, geometry: readonly Setting[]): Work<JsonObject | undefined> {
  if (!json.present) return undefined;
  const own = json.only(["name", "own"]).at("own");
  const name = json.at("name").optional((field) => field.text(100));
  return { name, own: own.present ? yield* readOffsets(own, geometry) : undefined };
}

function isEmpty(value: object): boolean {
  return Object.keys(value).length === 0;
}

export const ALIGNMENT_SECTION = deepFreeze<Section>({
  *writeInSteps(contents) {
    const { controls, alignment, profile } = contents;
    const { chip } = profile;
    const geometry = ofKind(contents, "geometry");
    const offsets: JsonObject = {};
    const presets: Preset[] = [];
    for (const { name } of profile.inputs) {
      const steps = yield* writeOffsets(alignment.get([chip, "offsets", name]), geometry);
      if (!isEmpty(steps)) offsets[name] = steps;
    }
    for (const preset of storedPresets(alignment.get([chip, "presets"]))) {
      presets.push({ name: preset.name, offsets: yield* writeOffsets(preset.offsets, geometry) });
    }
    const recall = yield* writeRecall(contents, presets, geometry);
    yield 0;
    return {
      chip,
      controls: writeValues(controls, ofKind(contents, "alignment"), { fieldHz: 50 }),
      geometry: Object.fromEntries(
        FIELD_RATES_HZ.map((fieldHz) => [fieldHz, writeValues(controls, geometry, { fieldHz })]),
      ),
      offsets,
      presets,
      recall: isEmpty(recall) ? undefined : recall,
      target: alignment.get([chip, "target"]) ?? null,
    };
  },

  *readInSteps(json, contents, skipped) {
    const { controls, alignment, profile } = contents;
    const geometry = ofKind(contents, "geometry");
    json.only(["chip", "controls", "geometry", "offsets", "presets", "recall", "target"]);
    const chip = json.at("chip").choice("chip", CHIP_NAMES);
    if (chip !== profile.chip) {
      throw json
        .at("chip")
        .error(`this is the alignment of an ${chip}, and the set has an ${profile.chip}`, "failed");
    }
    yield* readValuesInSteps(json.at("controls"), controls, ofKind(contents, "alignment"), { fieldHz: 50 });
    const [rates, inputs, list] = ["geometry", "offsets", "presets"].map((name) => json.at(name));
    if (rates.present) rates.only(RATES);
    for (const fieldHz of FIELD_RATES_HZ) {
      yield* readValuesInSteps(rates.at(String(fieldHz)), controls, geometry, { fieldHz });
    }
    if (inputs.present) {
      const names = profile.inputs.map(({ name }) => name);
      for (const name of inputs.keys()) if (!names.includes(name)) skipped.push(inputs.at(name).path);
      for (const name of names) {
        const offsets = inputs.at(name);
        alignment.set(
          [chip, "offsets", name],
          offsets.present ? yield* readOffsets(offsets, geometry) : undefined,
        );
        alignment.set([chip, "recall", name], yield* readRecall(json.at("recall").at(name), geometry));
      }
    }
    if (list.present) {
      const presets = yield* readPresets(list, geometry);
      alignment.set([chip, "presets"], isEmpty(presets) ? undefined : presets);
    }
    json.at("target").optional((target) => {
      alignment.set([chip, "target"], target.value === null ? undefined : readRasterTarget(target));
    });
  },
});

freezeGenerators(writeOffsets, readOffsets, readPresets, writeRecall, readRecall);
