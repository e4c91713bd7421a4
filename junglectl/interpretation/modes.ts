/** Which fields a mode moves, found by asking the driver to set it, so that no chip is named here. */
import type { ChipParts, Mode } from "../../chips/chip.js";
import type { Driver, SetField } from "../../chips/driver.js";
import { initialImage, readField, type RegisterMap } from "../../chips/register-map.js";
import { type ColourSystem, FIELD_RATES_HZ, type FieldHz } from "../../chips/signal.js";

export type SwitchKind = "mute" | "blank" | "lineStop" | "service" | "test";

export interface Switch {
  readonly name: string;
  readonly kind: SwitchKind;
  readonly offValue: number;
}

/** A field's value, or undefined if the capture never wrote its register. */
export type CapturedField = (name: string) => number | undefined;

const VIEWING: Readonly<Mode> = Object.freeze({
  blank: false,
  mute: false,
  lineDrive: true,
  input: "tuner",
  decoder: "auto",
  colour: null,
  fieldHz: 50,
  forceFieldRate: false,
  soundKHz: null,
  ifKHz: null,
  serviceLine: false,
  pattern: "none",
});

function fieldsIn(driver: Driver, mode: Readonly<Mode>, parts?: ChipParts): Record<string, number> {
  const values: Record<string, number> = {};
  const set: SetField = (name, value) => {
    values[name] = Number(value);
  };
  driver.compose(set, mode, parts);
  driver.protect(set, mode, parts);
  return values;
}

function fieldsMovedBy(driver: Driver, change: Partial<Mode>, base: Partial<Mode> = {}): [string, number][] {
  const before = fieldsIn(driver, { ...VIEWING, ...base });
  const after = fieldsIn(driver, { ...VIEWING, ...base, ...change });
  return Object.entries(after).filter(([name, value]) => before[name] !== value);
}

/** The fields that tell the chip its crystals, as they stand for these. */
export function crystalFields(driver: Driver, crystals: readonly number[]): [string, number][] {
  const others = driver.crystalChoices!.map((choice) => fieldsIn(driver, VIEWING, { crystals: choice }));
  return Object.entries(fieldsIn(driver, VIEWING, { crystals })).filter(([name, value]) =>
    others.some((fields) => fields[name] !== value),
  );
}

/** The fields that the firmware sets by what is watched. */
export function modeFields(driver: Driver): string[] {
  const ifKHz = driver.abilities.ifChoicesKHz?.[0] ?? null;
  return Object.keys(fieldsIn(driver, { ...VIEWING, decoder: "PAL-4.43", soundKHz: 5500, ifKHz }));
}

/** The fields that say what the set is doing for a moment, not how it is adjusted. */
export function switchesOf(driver: Driver, map: RegisterMap): Switch[] {
  const viewing = fieldsIn(driver, VIEWING);
  const initial = initialImage(map);
  const moved = (kind: SwitchKind, change: Partial<Mode>): Switch[] =>
    fieldsMovedBy(driver, change).map(([name]) => ({ name, kind, offValue: viewing[name] }));
  const idle = Object.entries(driver.idleSwitches ?? {}).map(([name, kind]) => ({
    name,
    kind,
    offValue: readField(initial, map.fields[name]),
  }));
  return [
    ...moved("blank", { blank: true }),
    ...moved("mute", { mute: true }),
    ...moved("lineStop", { lineDrive: false }),
    ...moved("service", { serviceLine: true }),
    ...moved("test", { pattern: driver.abilities.patterns[0] ?? "none" }),
    ...idle,
  ].filter(({ name }) => !driver.controls.some((control) => control.fields.includes(name)));
}

export function forcedSystem(driver: Driver, captured: CapturedField): ColourSystem | undefined {
  return driver.abilities.colourSystems.find((decoder) =>
    fieldsMovedBy(driver, { decoder }).every(([name, value]) => captured(name) === value),
  );
}

export function forcedFieldHz(driver: Driver, captured: CapturedField): FieldHz | undefined {
  if (!driver.abilities.forcesFieldRate) return undefined;
  const codes = FIELD_RATES_HZ.map((fieldHz) => fieldsMovedBy(driver, { forceFieldRate: true }, { fieldHz }));
  // A bit that neither rate sets, such as "non-standard", does not change the rate.
  const rateBits = codes.flat().reduce((bits, [, value]) => bits | value, 0);
  return FIELD_RATES_HZ.find((_, index) =>
    codes[index].every(([name, value]) => ((captured(name) ?? 0) & rateBits) === value),
  );
}
