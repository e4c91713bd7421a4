import { VERSIONS } from "../../chips/catalogue/processors.js";
import type { Controls, Scope } from "../controls/controls.js";
import { BOARD_PREFERENCE_NAMES, type Setting } from "../controls/preferences.js";
import { freezeGenerators } from "../support/freeze.js";
import type { JsonObject, JsonReader } from "../support/json-reader.js";
import { Refusal } from "../support/refusal.js";
import { unknownName } from "../support/suggest.js";
import type { Work } from "../support/tasks.js";

const VALUES_PER_TURN = 6;

export function writeValues(controls: Controls, settings: readonly Setting[], scope: Scope): JsonObject {
  const values: JsonObject = {};
  controls.getEach(
    settings,
    scope,
    (setting, value) => (values[setting.storedAs ?? setting.name] = controls.shown(setting, value)),
  );
  return values;
}

function existsOnSomeBoard(name: string): boolean {
  return (
    BOARD_PREFERENCE_NAMES.includes(name) ||
    VERSIONS.some(({ controls }) => controls.some((control) => control.name === name))
  );
}

/** With `skipped`, names that only another board has are passed over. */
function* namedValues(
  json: JsonReader,
  settings: readonly Setting[],
  skipped?: string[],
): Iterable<[Setting, JsonReader]> {
  const names = settings.map((setting) => setting.name);
  for (const name of json.present ? json.keys() : []) {
    const typed = name.toLowerCase();
    const setting = settings[names.indexOf(typed)] ?? settings.find(({ storedAs }) => storedAs === typed);
    if (setting) yield [setting, json.at(name)];
    else if (skipped && existsOnSomeBoard(name)) skipped.push(json.at(name).path);
    else throw json.error(unknownName("control", name, names).message);
  }
}

export function forEachNamed(
  json: JsonReader,
  settings: readonly Setting[],
  take: (setting: Setting, value: JsonReader) => void,
  skipped?: string[],
): void {
  for (const [setting, field] of namedValues(json, settings, skipped)) take(setting, field);
}

/** Runs a check that knows nothing of JSON, and puts the field's path on its refusal. */
export function at<Result>(json: JsonReader, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    throw error instanceof Refusal ? json.error(error.message) : error;
  }
}

export function* readValuesInSteps(
  json: JsonReader,
  controls: Controls,
  settings: readonly Setting[],
  scope: Scope,
  skipped?: string[],
): Work {
  let count = 0;
  for (const [setting, field] of namedValues(json, settings, skipped)) {
    if (count++ % VALUES_PER_TURN === 0) yield 0;
    const value = at(field, () => controls.parse(setting, field.value));
    // What is only a default stays one, so an unchanged restore writes nothing.
    if (value !== controls.get(setting, scope)) controls.set(setting, value, scope);
  }
}

freezeGenerators(namedValues, readValuesInSteps);
