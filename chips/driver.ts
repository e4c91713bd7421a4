/** What a chip's folder provides: its map, and how controls and modes land on it. */
import type {
  Abilities,
  ChipInfo,
  ChipParts,
  ChipStatus,
  Control,
  ControlKind,
  GuardedField,
  Mode,
} from "./chip.js";
import { fieldMax, initialImage, readField, type RegisterMap } from "./register-map.js";
import type { Colour } from "./signal.js";

/** The bits of `keptMask` stay as a control has set them. */
export type SetField<Name extends string = string> = (
  name: Name,
  value: number | boolean,
  keptMask?: number,
) => void;
export type GetField<Name extends string = string> = (name: Name) => number;

export interface DriverControl extends Control {
  /** Most significant first, where a control spans several fields. */
  readonly fields: readonly string[];
  /** Applied only while the picture is one of these. Such a control has one field. */
  readonly colours?: readonly (Colour | null)[];
  /** So many of its field's lowest bits are not the control's: `compose` sets them. */
  readonly modeBits?: number;
  /** A profile's `initial` for its field is its default too: a profile may be older than the control. */
  readonly followsProfile?: boolean;
  /** A switch that holds its field at this while it is on, over the control that the field belongs to. */
  readonly forces?: number;
}

/** The fields by which `SequencedChip` starts a chip and watches it. Its table runs from 0, and it auto-increments. */
export interface StartSequence {
  /** Status flags. */
  readonly reset: string;
  readonly overvoltage: string;
  readonly verticalFailure: string;
  /** The field that is 0 in standby. */
  readonly running: string;
  /** The field that tells it its crystals, and the status field that repeats it. */
  readonly echo?: { readonly field: string; readonly status: string };
  /** What a status field reads on this version of the chip. */
  readonly variant?: { readonly status: string; readonly value: number };
}

export interface Driver extends ChipInfo {
  readonly map: RegisterMap;
  readonly abilities: Abilities;
  readonly controls: readonly DriverControl[];
  readonly variants?: readonly Driver[];
  readonly sequence?: StartSequence;
  /** The fields that keep tube and speaker safe, most urgent first. They lead into safety and trail out of it. */
  readonly guards: readonly string[];
  /** Fields that harm the tube within a second if a flashover sets them: they stop the scan or slow the line. */
  readonly vitals?: readonly string[];
  /** Fields whose register must be written before all others. */
  readonly enables?: readonly string[];
  /** Mutes and test modes that no mode sets, for reading a capture. Each is off at its initial value. */
  readonly idleSwitches?: Readonly<Record<string, "mute" | "test">>;
  /** A field's value to which the datasheet gives no function. */
  readonly voidCodes?: Readonly<Record<string, number>>;
  /** Sets the guards. With all three made safe it is all that may differ from the initial table. */
  protect(set: SetField, mode: Readonly<Pick<Mode, "blank" | "mute" | "lineDrive">>, parts?: ChipParts): void;
  compose(set: SetField, mode: Readonly<Mode>, parts?: ChipParts): void;
  /** The abilities that depend on its crystals. */
  abilitiesWith?(parts: ChipParts): Partial<Abilities>;
  decode?(get: GetField, status: ChipStatus): void;
}

export interface ControlRow<Name extends string> {
  readonly name: string;
  readonly kind: ControlKind;
  readonly field: Name | readonly Name[];
  /** By default the initial table's value, or 50 for a picture control. */
  readonly initial?: number;
  /** By default the field's whole range. */
  readonly max?: number;
  readonly colours?: readonly (Colour | null)[];
  readonly modeBits?: number;
  readonly followsProfile?: boolean;
  readonly forces?: number;
  readonly resizes?: boolean;
  readonly meaning?: string;
}

/** From each field's name, to its name in a profile's `limits`. */
export function defineGuardedFields<Map extends RegisterMap>(
  map: Map,
  names: Partial<Record<keyof Map["fields"], string>>,
): GuardedField[] {
  return Object.entries(names).map(([field, name]) => ({
    name: name!,
    field,
    max: fieldMax(map.fields[field]),
  }));
}

export function defineControls<Map extends RegisterMap>(
  map: Map,
  rows: readonly ControlRow<keyof Map["fields"] & string>[],
): DriverControl[] {
  const image = initialImage(map);
  return rows.map(({ name, kind, field, initial, max, meaning, ...rare }) => {
    const fields: readonly string[] = typeof field === "string" ? [field] : field;
    let rawMax = 0;
    let rawInitial = 0;
    for (const part of fields.map((fieldName) => map.fields[fieldName])) {
      rawMax = (rawMax << part.width) | fieldMax(part);
      rawInitial = (rawInitial << part.width) | readField(image, part);
    }
    if (rare.forces !== undefined) [rawMax, rawInitial] = [1, 0];
    return {
      name,
      kind,
      fields,
      ...rare,
      meaning: meaning ?? map.fields[fields[0]].meaning,
      max: kind === "picture" ? 100 : (max ?? rawMax >> (rare.modeBits ?? 0)),
      initial: initial ?? (kind === "picture" ? 50 : rawInitial >> (rare.modeBits ?? 0)),
    };
  });
}
