import { freezeGenerators } from "../modules/support/freeze.js";
import { wrongUse } from "../modules/support/refusal.js";
import { unknownName } from "../modules/support/suggest.js";
import type { Work } from "../modules/support/tasks.js";
import type { FieldOverrides } from "./chip.js";
import {
  type Field,
  fieldMask,
  initialImage,
  readField,
  type RegisterMap,
  subAddresses,
  writeField,
} from "./register-map.js";

type Fields = Record<string, Field>;

function checkPlace(name: string, fields: Fields, registers: readonly number[]): void {
  const field = fields[name];
  if (field.register === null || !registers.includes(field.register)) {
    throw wrongUse(`fields.${name}.register: the chip has no register ${field.register}`);
  }
  if (field.shift + field.width > 8) {
    throw wrongUse(`fields.${name}.shift: ${field.width} bits do not fit from bit ${field.shift}`);
  }
  for (const otherName in fields) {
    const other = fields[otherName];
    if (other !== field && other.register === field.register && fieldMask(other) & fieldMask(field)) {
      if (!other.givesWay) throw wrongUse(`fields.${name}: shares a bit with ${otherName}`);
      fields[otherName] = { ...other, register: null };
    }
  }
}

/** The map with a register, all zeros, wherever a field of unknown place has been put above the table. */
function withRegistersAbove(map: RegisterMap, overrides: FieldOverrides): RegisterMap {
  const initial = [...map.initial];
  for (let from = initialImage(map).length; from <= (map.lastPossibleRegister ?? 0); from++) {
    if (
      Object.keys(overrides).some(
        (name) => overrides[name].register === from && map.fields[name]?.register === null,
      )
    )
      initial.push({ from, bytes: [0] });
  }
  return { ...map, initial };
}

/** A field that moves takes its initial value along. */
function moveInitialValues(
  map: RegisterMap,
  fields: Fields,
  overrides: FieldOverrides,
): RegisterMap["initial"] {
  const before = initialImage(map);
  const after = initialImage(map);
  const moved = Object.keys(overrides).filter((name) => Object.hasOwn(fields, name));
  for (const name of moved) writeField(after, map.fields[name], 0);
  for (const name of moved) {
    const value = overrides[name].initial ?? readField(before, map.fields[name]);
    if (value >> fields[name].width)
      throw wrongUse(`fields.${name}.initial: ${value} does not fit the field`);
    writeField(after, fields[name], value);
  }
  return map.initial.map(({ from, bytes }) => ({
    from,
    bytes: bytes.map((_, index) => after[from + index]),
  }));
}

/** The map with a board profile's corrections to fields that the datasheet leaves open. */
export function* overrideMapInSteps(given: RegisterMap, overrides: FieldOverrides): Work<RegisterMap> {
  const names = Object.keys(overrides);
  if (names.length === 0) return given;
  const map = withRegistersAbove(given, overrides);
  yield 0;
  const fields: Fields = { ...map.fields };
  const statusFields: Fields = { ...map.statusFields };
  const tableOf = (name: string): Fields => (Object.hasOwn(fields, name) ? fields : statusFields);
  for (const name of names) {
    const table = tableOf(name);
    if (!Object.hasOwn(table, name)) {
      const known = [...Object.keys(fields), ...Object.keys(statusFields)];
      throw wrongUse(`fields: ${unknownName("field", name, known).message}`);
    }
    const field = table[name];
    if (field.grade === "documented")
      throw wrongUse(`fields.${name}: a documented field cannot be overridden`);
    const { register = field.register, shift = field.shift, inverted, gun } = overrides[name];
    if (gun !== undefined && !field.guns?.includes(gun))
      throw wrongUse(
        `fields.${name}.gun: ${field.guns ? `use ${field.guns.join(" or ")}` : "this field has no gun to choose"}`,
      );
    const meaning = gun ? `${gun} gain` : field.meaning;
    table[name] = { ...field, register, shift, inverted, meaning, givesWay: false };
  }
  const statusIndexes = Array.from({ length: map.statusBytes }, (_, index) => index);
  for (const name of names) {
    yield 0;
    checkPlace(name, tableOf(name), tableOf(name) === fields ? subAddresses(map) : statusIndexes);
  }
  yield 0;
  return { ...map, fields, statusFields, initial: moveInitialValues(map, fields, overrides) };
}

freezeGenerators(overrideMapInSteps);
