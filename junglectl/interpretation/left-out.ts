/** What the original controller set and an import does not take. */
import { initialImage, readField } from "../../chips/register-map.js";
import type { Evidence } from "./evidence.js";
import { modeFields } from "./modes.js";

export interface LeftOutField {
  readonly field: string;
  readonly captured: number;
  /** The initial table's value. */
  readonly initial: number;
  /** `mode`: the firmware sets it by what is watched. `profile`: only a profile's `fields` can set it. */
  readonly setBy: "mode" | "control" | "profile" | null;
}

/** Every field that differs from the initial table, but for those of the controls that are `taken` and the switches. */
export function fieldsLeftOut(
  { driver, map, registers }: Evidence,
  taken: Record<string, number>,
): LeftOutField[] {
  const image = initialImage(map);
  const ofMode = modeFields(driver);
  return Object.entries(map.fields).flatMap(([name, field]): LeftOutField[] => {
    const captured = registers.settledField(name);
    const initial = readField(image, field);
    if (captured === undefined || registers.switches.some((watched) => watched.name === name)) return [];
    const controls = driver.controls.filter(({ fields }) => fields.includes(name));
    const carrier = controls.find((control) => Object.hasOwn(taken, control.name));
    const lostBits = carrier ? (1 << (carrier.modeBits ?? 0)) - 1 : 0xff;
    if (((captured ^ initial) & lostBits) === 0) return [];
    const byProfile = field.grade === "documented" ? null : "profile";
    const setBy = controls.length > 0 && !carrier ? "control" : ofMode.includes(name) ? "mode" : byProfile;
    return [{ field: name, captured, initial, setBy }];
  });
}

const REASONS: readonly [LeftOutField["setBy"], string][] = [
  ["mode", "Left out, since they follow what is watched"],
  ["control", "Left out, since the capture gives their control no value"],
  ["profile", 'Left out, with no control; a profile keeps one as "fields": {NAME: {"initial": VALUE}}'],
  [null, "Left out, with no control"],
];

export function leftOutNotes(leftOut: readonly LeftOutField[]): string[] {
  return REASONS.flatMap(([reason, lead]) => {
    const fields = leftOut
      .filter(({ setBy }) => setBy === reason)
      .map(({ field, captured, initial }) => `${field} ${captured} (the initial table has ${initial})`);
    return fields.length > 0 ? `${lead}: ${fields.join(", ")}.` : [];
  });
}
