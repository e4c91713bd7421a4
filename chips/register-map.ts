/** `documented`: legible in the datasheet. `inferred`: from a sibling chip or a table's order. Else `guessed`. */
export type Grade = "documented" | "inferred" | "guessed";

export interface Field {
  /** A sub-address, or the index of a status byte. Null where the datasheet names a field but not its place. */
  readonly register: number | null;
  readonly shift: number;
  readonly width: number;
  readonly grade: Grade;
  readonly meaning: string;
  /** Where the most significant bit sits, for a field that is split. `width` includes it. */
  readonly topBitShift?: number;
  /** The initial value of a field with no known place, if it is not 0. */
  readonly unplacedInitial?: number;
  /** Every bit is stored complemented. Only a board profile sets this. */
  readonly inverted?: boolean;
  /** The guns that the datasheet gives for a drive, if it gives several. Its control is named after the first. */
  readonly guns?: readonly string[];
  /** It loses its place to a field that a profile moves there: a profile may be older than its entry in the map. */
  readonly givesWay?: boolean;
}

export interface RegisterMap {
  /** Seven bits. */
  readonly address: number;
  /** The initial-condition table: runs of bytes, each from its first sub-address. */
  readonly initial: readonly { readonly from: number; readonly bytes: readonly number[] }[];
  /** How far above the table a profile may put a field that has no known place. */
  readonly lastPossibleRegister?: number;
  readonly fields: Readonly<Record<string, Field>>;
  readonly statusBytes: number;
  readonly statusFields: Readonly<Record<string, Field>>;
}

type Place = [register: number | null, shift: number, width: number, meaning: string];

function graded(grade: Grade, [register, shift, width, meaning]: Place): Field {
  return { register, shift, width, grade, meaning };
}

export function documented(...place: Place): Field {
  return graded("documented", place);
}

export function inferred(...place: Place): Field {
  return graded("inferred", place);
}

export function guessed(...place: Place): Field {
  return graded("guessed", place);
}

/** A sibling's fields, for a chip that is only believed to have them in the same places. */
export function allInferred<Name extends string>(fields: Readonly<Record<Name, Field>>): Record<Name, Field> {
  const regraded = Object.entries<Field>(fields).map(([name, field]) => [
    name,
    { ...field, grade: "inferred" },
  ]);
  return Object.fromEntries(regraded) as Record<Name, Field>;
}

export function fieldMax(field: Field): number {
  return (1 << field.width) - 1;
}

function spread(field: Field, value: number): number {
  if (field.topBitShift === undefined) return value << field.shift;
  const lowWidth = field.width - 1;
  return ((value & ((1 << lowWidth) - 1)) << field.shift) | ((value >> lowWidth) << field.topBitShift);
}

export function fieldMask(field: Field): number {
  return spread(field, fieldMax(field));
}

/** Throws rather than let a value spill into its neighbour's bits. */
export function writeField(image: Uint8Array, field: Field, value: number): void {
  const { register, shift } = field;
  const max = (1 << field.width) - 1;
  if ((value & max) !== value) throw new RangeError(`${value} does not fit the field "${field.meaning}"`);
  if (register === null) return;
  const stored = field.inverted ? max - value : value;
  image[register] =
    field.topBitShift === undefined
      ? (image[register] & ~(max << shift)) | (stored << shift)
      : (image[register] & ~spread(field, max)) | spread(field, stored);
}

export function readField(image: Uint8Array, field: Field): number {
  if (field.register === null) return field.unplacedInitial ?? 0;
  const byte = image[field.register];
  const max = (1 << field.width) - 1;
  const stored =
    field.topBitShift === undefined
      ? (byte >> field.shift) & max
      : ((byte >> field.shift) & (max >> 1)) | (((byte >> field.topBitShift) & 1) << (field.width - 1));
  return field.inverted ? max - stored : stored;
}

export function subAddresses(map: RegisterMap): number[] {
  const registers: number[] = [];
  for (const { from, bytes } of map.initial) {
    for (let register = from; register < from + bytes.length; register++) registers.push(register);
  }
  return registers;
}

/** The initial table, indexed by sub-address. */
export function initialImage(map: RegisterMap): Uint8Array {
  const image = new Uint8Array(Math.max(...map.initial.map(({ from, bytes }) => from + bytes.length)));
  for (const { from, bytes } of map.initial) image.set(bytes, from);
  return image;
}
