import { COLOUR_SYSTEMS, FIELD_RATES_HZ } from "../../chips/signal.js";
import { isAlignment } from "../controls/controls.js";
import type { Setting } from "../controls/preferences.js";
import { presetSettings } from "../picture/picture-presets.js";
import { deepFreeze, freezeGenerators } from "../support/freeze.js";
import type { JsonObject, JsonReader } from "../support/json-reader.js";
import type { Work } from "../support/tasks.js";
import { MAX_PROGRAMMES } from "../tuning/programmes.js";
import type { Contents, Section } from "./section.js";
import { at, forEachNamed, readValuesInSteps, writeValues } from "./values.js";

const COMMON = deepFreeze({ fieldHz: 50 });
const INPUT_FACTS = deepFreeze(["colour", "fieldHz", "forced", "heldHz", "personal"]);

function userSettings({ controls }: Contents): Setting[] {
  return controls.all.filter((setting) => !isAlignment(setting));
}

function inputSettings({ controls }: Contents): Setting[] {
  return controls.all.filter((setting) => setting.kind !== "geometry" && controls.variesByInput(setting));
}

function writeInput(
  { controls, user }: Contents,
  settings: Setting[],
  input: string,
  common: JsonObject,
): JsonObject {
  const values = Object.entries(writeValues(controls, settings, { ...COMMON, input }));
  const own = Object.fromEntries(values.filter(([name, value]) => value !== common[name]));
  const [colour, fieldHz, forced, heldHz, personal] = INPUT_FACTS.map((name) =>
    user.get(["inputs", input, name]),
  );
  return { controls: own, colour, fieldHz, forced, heldHz, personal };
}

function* readInput(json: JsonReader, contents: Contents, input: string, skipped: string[]): Work {
  const { controls, user } = contents;
  const scope = { ...COMMON, input };
  json.only(["controls", ...INPUT_FACTS]);
  const settings = inputSettings(contents);
  yield 0;
  for (const setting of settings) controls.clear(setting, scope);
  yield* readValuesInSteps(json.at("controls"), controls, settings, scope, skipped);
  yield 0;
  const personal = ["inputs", input, "personal"];
  user.set(personal, undefined);
  forEachNamed(
    json.at("personal"),
    presetSettings(controls),
    (setting, field) =>
      user.set(
        [...personal, setting.name],
        at(field, () => controls.parse(setting, field.value)),
      ),
    skipped,
  );
  user.set(
    ["inputs", input, "colour"],
    json.at("colour").optional((field) => field.choice("colour", ["none", ...COLOUR_SYSTEMS])),
  );
  for (const fact of ["fieldHz", "heldHz"]) {
    user.set(
      ["inputs", input, fact],
      json.at(fact).optional((field) => field.choice("field rate", FIELD_RATES_HZ)),
    );
  }
  user.set(
    ["inputs", input, "forced"],
    json.at("forced").optional((field) => field.flag()),
  );
}

export const USER_SECTION = deepFreeze<Section>({
  *writeInSteps(contents) {
    const { controls, user, profile } = contents;
    const [input, programme, pictureKHz] = ["input", "programme", "pictureKHz"].map((name) =>
      user.get(["source", name]),
    );
    const common = writeValues(controls, userSettings(contents), COMMON);
    const inputs: JsonObject = {};
    yield 0;
    const settings = inputSettings(contents);
    for (const { name } of profile.inputs) {
      yield 0;
      inputs[name] = writeInput(contents, settings, name, common);
    }
    return { controls: common, inputs, source: { input, programme, pictureKHz } };
  },

  *readInSteps(json, contents, skipped) {
    const { controls, user, profile } = contents;
    json.only(["controls", "inputs", "source"]);
    yield* readValuesInSteps(json.at("controls"), controls, userSettings(contents), COMMON, skipped);
    const inputs = json.at("inputs");
    for (const name of inputs.present ? inputs.keys() : []) {
      if (profile.inputs.some((input) => input.name === name))
        yield* readInput(inputs.at(name), contents, name, skipped);
      else skipped.push(inputs.at(name).path);
    }
    json.at("source").optional((source) => {
      source.only(["input", "programme", "pictureKHz"]);
      user.set(
        ["source", "input"],
        source.at("input").optional((field) => field.text(8)),
      );
      user.set(
        ["source", "programme"],
        source.at("programme").optional((field) => field.whole(0, MAX_PROGRAMMES)),
      );
      user.set(
        ["source", "pictureKHz"],
        source.at("pictureKHz").optional((field) => field.whole(1, 1_000_000)),
      );
    });
  },
});

freezeGenerators(readInput);
