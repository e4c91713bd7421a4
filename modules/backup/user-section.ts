import { COLOUR_SYSTEMS, FIELD_RATES_HZ } from "../../chips/signal.js";
import { isAlignment } from "../controls/controls.js";
import type { Setting } from "../controls/preferences.js";
import { deepFreeze } from "../support/freeze.js";
import type { JsonObject, JsonReader } from "../support/json-reader.js";
import { MAX_PROGRAMMES } from "../tuning/programmes.js";
import { presetSettings } from "../viewing/picture-presets.js";
import type { Contents, Section } from "./section.js";
import { at, forEachNamed, readValues, writeValues } from "./values.js";

const COMMON = deepFreeze({ fieldHz: 50 });

function userSettings({ controls }: Contents): Setting[] {
  return controls.all.filter((setting) => !isAlignment(setting));
}

function inputSettings(contents: Contents): Setting[] {
  return userSettings(contents).filter((setting) => contents.controls.variesByInput(setting));
}

function writeInput(contents: Contents, input: string): JsonObject {
  const { controls, user } = contents;
  const scope = { ...COMMON, input };
  const own = inputSettings(contents).filter(
    (setting) => controls.get(setting, scope) !== controls.get(setting, COMMON),
  );
  const [colour, fieldHz, forced, personal] = ["colour", "fieldHz", "forced", "personal"].map((name) =>
    user.get(["inputs", input, name]),
  );
  return { controls: writeValues(controls, own, scope), colour, fieldHz, forced, personal };
}

function readInput(json: JsonReader, contents: Contents, input: string, skipped: string[]): void {
  const { controls, user } = contents;
  const scope = { ...COMMON, input };
  json.only(["controls", "colour", "fieldHz", "forced", "personal"]);
  for (const setting of inputSettings(contents)) controls.clear(setting, scope);
  readValues(json.at("controls"), controls, inputSettings(contents), scope, skipped);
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
  user.set(
    ["inputs", input, "fieldHz"],
    json.at("fieldHz").optional((field) => field.choice("field rate", FIELD_RATES_HZ)),
  );
  user.set(
    ["inputs", input, "forced"],
    json.at("forced").optional((field) => field.flag()),
  );
}

export const USER_SECTION = deepFreeze<Section>({
  write(contents) {
    const { controls, user, profile } = contents;
    const [input, programme, pictureKHz] = ["input", "programme", "pictureKHz"].map((name) =>
      user.get(["source", name]),
    );
    return {
      controls: writeValues(controls, userSettings(contents), COMMON),
      inputs: Object.fromEntries(profile.inputs.map(({ name }) => [name, writeInput(contents, name)])),
      source: { input, programme, pictureKHz },
    };
  },

  read(json, contents, skipped) {
    const { controls, user, profile } = contents;
    json.only(["controls", "inputs", "source"]);
    readValues(json.at("controls"), controls, userSettings(contents), COMMON, skipped);
    const inputs = json.at("inputs");
    for (const name of inputs.present ? inputs.keys() : []) {
      if (profile.inputs.some((input) => input.name === name))
        readInput(inputs.at(name), contents, name, skipped);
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
