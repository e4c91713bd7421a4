/** What a wrong answer in the checklist says about the register map, as a change to a profile's `fields`. */
import { driverOf } from "../../chips/catalogue/processors.js";
import type { FieldOverride, FieldOverrides } from "../../chips/chip.js";
import type { Profile } from "../../modules/board/profile.js";
import type { JsonObject } from "../../modules/support/json-reader.js";
import { Refusal } from "../../modules/support/refusal.js";
import { readProfile } from "../link/profile.js";

export interface Correction {
  readonly id: string;
  /** What the owner sees if this is what is wrong. */
  readonly symptom: string;
  /** What it does, for the manual. */
  readonly remedy: string;
  /** The fields to change, given the corrections so far. */
  changes(profile: Profile): FieldOverrides;
}

const quoted = (fields: readonly string[]): string => fields.map((name) => `\`${name}\``).join(", ");

export function invert(symptom: string, ...names: string[]): Correction {
  return {
    id: `invert-${names[0]}`,
    symptom,
    remedy: `invert ${quoted(names)}`,
    changes: ({ fields }) =>
      Object.fromEntries(names.map((name) => [name, { inverted: !fields[name]?.inverted }])),
  };
}

export function swap(symptom: string, one: string, other: string): Correction {
  return {
    id: `swap-${other}`,
    symptom,
    remedy: `swap the places of \`${one}\` and \`${other}\``,
    changes({ chip, fields }) {
      const placeOf = (name: string): FieldOverride => {
        const { register, shift } = driverOf(chip).map.fields[name];
        return { register: fields[name]?.register ?? register!, shift: fields[name]?.shift ?? shift };
      };
      return { [one]: placeOf(other), [other]: placeOf(one) };
    },
  };
}

export const moveGun: Correction = {
  id: "green",
  symptom: "Green changes, and red stays",
  remedy: "give `driveRed` the `gun` `green`",
  changes: () => ({ driveRed: { gun: "green" } }),
};

/** The mistakes that the map could hold about one control: its direction, or its place and another's of its size. */
export function correctionsOfControl(chip: string, name: string): Correction[] {
  const { controls, map } = driverOf(chip);
  const doubtful = controls.flatMap(({ name: control, fields }) => {
    const field = map.fields[fields[0]];
    // A field with a choice of guns has only that in doubt.
    const isOpen = field.grade !== "documented" && field.register !== null && !field.guns;
    return fields.length === 1 && isOpen ? [{ control, field: fields[0], width: field.width }] : [];
  });
  const own = doubtful.find(({ control }) => control === name);
  if (!own) return [];
  const rivals = doubtful.filter(({ field, width }) => field !== own.field && width === own.width);
  return [
    invert("It works the other way round", own.field),
    ...rivals.map(({ control, field }) => swap(`It does what ${control} should do`, own.field, field)),
  ];
}

/** The profile with a correction, or nothing where the firmware would not take that. */
export function corrected(json: JsonObject, correction: Correction): JsonObject | undefined {
  const fields = { ...(json.fields as FieldOverrides) };
  const limits = { ...(json.limits as JsonObject) };
  for (const [name, change] of Object.entries(correction.changes(readProfile(json, "flash")))) {
    fields[name] = { ...fields[name], ...change };
  }
  // A drive is named after its gun, and its limits go with it.
  for (const { name, storedAs } of driverOf(String(json.chip), fields).controls) {
    if (storedAs && storedAs !== name && limits[storedAs]) {
      limits[name] = limits[storedAs];
      delete limits[storedAs];
    }
  }
  try {
    const result = { ...json, limits, fields };
    readProfile(result);
    return result;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
