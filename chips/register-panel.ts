import { runTogether } from "../modules/support/characters.js";
import { freezeGenerators } from "../modules/support/freeze.js";
import { Refusal, wrongUse } from "../modules/support/refusal.js";
import { pickName } from "../modules/support/suggest.js";
import { hex } from "../modules/support/text.js";
import type { ControlLimits, FieldRow, Mode, Registers } from "./chip.js";
import type { Driver, DriverControl } from "./driver.js";
import { findLocks, type Lock, mutingFields } from "./register-locks.js";
import {
  type Field,
  fieldMask,
  fieldMax,
  readField,
  type RegisterMap,
  subAddresses,
  writeField,
} from "./register-map.js";

/** The names of the fields that have a place, by register and from the top bit. */
function placed(fields: RegisterMap["fields"], onlyRegister?: number): string[] {
  const names = Object.keys(fields);
  const ranks: number[] = [];
  for (let index = 0; index < names.length; index++) {
    const { register, shift } = fields[names[index]];
    if (register === null || register !== (onlyRegister ?? register)) continue;
    // A map is written nearly in this order, so few ranks have to make way.
    const rank = (register << 11) | ((7 - shift) << 8) | index;
    let at = ranks.length;
    for (; at > 0 && ranks[at - 1] > rank; at--) ranks[at] = ranks[at - 1];
    ranks[at] = rank;
  }
  return ranks.map((rank) => names[rank & 0xff]);
}

function bitsOf({ shift, width, topBitShift }: Field): string {
  const top = shift + width - (topBitShift === undefined ? 1 : 2);
  return `${topBitShift === undefined ? "" : `${topBitShift},`}${top > shift ? `${top}-` : ""}${shift}`;
}

function requireWithin(field: string, value: number, limited: string, [min, max]: readonly number[]): void {
  if (value < min || value > max)
    throw wrongUse(`${field} would be ${value}; this board's limits for ${limited} allow ${min} to ${max}`);
}

/** A chip's registers in a technician's hands: overrides that lie over whatever the firmware wants. */
export class RegisterPanel implements Registers {
  readonly address: number;

  readonly #driver: Driver;
  readonly #map: RegisterMap;
  readonly #wanted: Uint8Array;
  readonly #statusBytes: Uint8Array;
  /** By sub-address: which bits are overridden, and with what. */
  readonly #masks: Uint8Array;
  readonly #bits: Uint8Array;
  readonly #mutingMasks: Uint8Array;
  #mode: Readonly<Mode> | undefined;
  #active = false;

  /** `wanted` and `statusBytes` are the chip's own, and stay live. */
  constructor(driver: Driver, map: RegisterMap, wanted: Uint8Array, statusBytes: Uint8Array) {
    this.address = map.address;
    this.#driver = driver;
    this.#map = map;
    this.#wanted = wanted;
    this.#statusBytes = statusBytes;
    this.#masks = new Uint8Array(wanted.length);
    this.#bits = new Uint8Array(wanted.length);
    this.#mutingMasks = new Uint8Array(wanted.length);
    for (const name of mutingFields(driver)) {
      this.#mutingMasks[map.fields[name].register!] |= fieldMask(map.fields[name]);
    }
  }

  get active(): boolean {
    return this.#active;
  }

  /** Lays the overrides over a freshly composed image. They end when the line drive does. */
  overlay(mode: Readonly<Mode>): void {
    this.#mode = mode;
    if (!this.#active) return;
    if (!mode.lineDrive) return this.release();
    const wanted = this.#wanted;
    for (let register = 0; register < wanted.length; register++) {
      const mask = this.#masks[register] & ~(mode.mute ? this.#mutingMasks[register] : 0);
      wanted[register] = (wanted[register] & ~mask) | (this.#bits[register] & mask);
    }
  }

  *rows(only?: string | number): Iterable<FieldRow> {
    const { fields, statusFields } = this.#map;
    // Copies, so that a slow listing still shows one moment.
    const [wanted, status] = [this.#wanted.slice(), this.#statusBytes.slice()];
    const row = (name: string): FieldRow =>
      name in fields
        ? this.row(name, fields[name], wanted)
        : { ...this.row(name, statusFields[name], status), access: "status" };
    if (typeof only === "string") {
      const isExact = Object.keys(fields).includes(only) && fields[only].register !== null;
      yield row(isExact ? only : pickName("field", only, [...placed(fields), ...placed(statusFields)]));
      return;
    }
    for (const name of placed(fields, only)) yield row(name);
    if (only === undefined) for (const name of placed(statusFields)) yield row(name);
  }

  overrideField(typedName: string, value: number, limits: ControlLimits): string {
    const [name, field] = this.named(typedName);
    if (value > fieldMax(field)) throw wrongUse(`${name} runs from 0 to ${fieldMax(field)}, not to ${value}`);
    const image = this.#wanted.slice();
    writeField(image, field, value);
    this.requireAllowed(name, image, this.locks().get(name), limits);
    this.hold(field.register!, fieldMask(field), image);
    return name;
  }

  overrideRegister(register: number, byte: number, limits: ControlLimits): void {
    if (!subAddresses(this.#map).includes(register))
      throw wrongUse(`the chip has no register 0x${hex(register, 2)}`);
    const locks = this.locks();
    const image = this.#wanted.slice();
    image[register] = byte;
    let mask = 0;
    let strays = byte;
    for (const name of placed(this.#map.fields, register)) {
      const field = this.#map.fields[name];
      strays &= ~fieldMask(field);
      // A locked field that the byte leaves as it is stays with the firmware.
      if (locks.has(name) && readField(image, field) === readField(this.#wanted, field)) continue;
      this.requireAllowed(name, image, locks.get(name), limits);
      mask |= fieldMask(field);
    }
    if (strays)
      throw wrongUse(`bits 0x${hex(strays, 2)} of 0x${hex(register, 2)} are in no field, and must be zero`);
    this.hold(register, mask, image);
  }

  overriddenValue(name: string): number | undefined {
    const { fields } = this.#map;
    const control = this.#active
      ? this.#driver.controls.find((each) => each.name === name && each.forces === undefined)
      : undefined;
    const isHeld = (part: string): boolean =>
      (this.#masks[fields[part].register!] & fieldMask(fields[part])) > 0;
    if (!control?.fields.some(isHeld)) return undefined;
    const raw = this.rawValue(control, this.#wanted);
    return control.kind === "picture" ? Math.round((100 * raw) / fieldMax(fields[control.fields[0]])) : raw;
  }

  release(typedName?: string): void {
    if (typedName === undefined) {
      this.#masks.fill(0);
    } else {
      const [, field] = this.named(typedName);
      this.#masks[field.register!] &= ~fieldMask(field);
    }
    this.#active = this.#masks.some((mask) => mask !== 0);
  }

  describe(direction: "read" | "write", bytes: Uint8Array): string {
    const reading = direction === "read";
    const [first, end] = [bytes[0], bytes[0] + bytes.length - 1];
    const image = reading ? bytes : this.#wanted.map((_, register) => bytes[register - first + 1]);
    return Object.entries(reading ? this.#map.statusFields : this.#map.fields)
      .filter(([, { register }]) => reading || (register !== null && register >= first && register < end))
      .map(([name, field]) => `${name}=${readField(image, field)}`)
      .join(" ");
  }

  private row(name: string, field: Field, image: Uint8Array): FieldRow {
    return {
      name,
      register: field.register!,
      bits: bitsOf(field),
      value: readField(image, field),
      max: fieldMax(field),
      access: this.#masks[field.register!] & fieldMask(field) ? "override" : "firmware",
      grade: field.grade,
      meaning: field.meaning,
    };
  }

  private named(typed: string): [string, Field] {
    const name = pickName("field", runTogether(typed), Object.keys(this.#map.fields));
    const field = this.#map.fields[name];
    if (field.register === null)
      throw wrongUse(`the place of ${name} is unknown; a board profile can give it`);
    return [name, field];
  }

  private locks(): Map<string, Lock> {
    if (!this.#mode?.lineDrive) throw new Refusal('the set is off; use "power on"');
    if (this.#mode.serviceLine)
      throw new Refusal("no register can be overridden under a service line", "busy");
    return findLocks(this.#driver, this.#mode);
  }

  private requireAllowed(
    name: string,
    image: Uint8Array,
    lock: Lock | undefined,
    limits: ControlLimits,
  ): void {
    const { fields } = this.#map;
    if (lock && readField(image, fields[name]) !== lock.safeValue)
      throw new Refusal(`${name} ${lock.reason}`);
    const value = readField(image, fields[name]);
    if (value === this.#driver.voidCodes?.[name]) throw wrongUse(`${name} has no function at ${value}`);
    this.requireOpened(name, value, limits);
    for (const control of this.#driver.controls.filter(
      (each) => each.fields.includes(name) && each.forces === undefined,
    )) {
      const scale = control.kind === "picture" ? fieldMax(fields[name]) / 100 : 1;
      const range = (limits[control.name] ?? [0, control.max]).map((limit) => Math.round(limit * scale));
      requireWithin(name, this.rawValue(control, image), control.name, range);
    }
  }

  private rawValue(control: DriverControl, image: Uint8Array): number {
    const { fields } = this.#map;
    const joined = control.fields.reduce(
      (sum, part) => (sum << fields[part].width) | readField(image, fields[part]),
      0,
    );
    return joined >> (control.modeBits ?? 0);
  }

  private requireOpened(name: string, value: number, limits: ControlLimits): void {
    const guarded = this.#driver.guardedFields?.find(({ field }) => field === name);
    if (!guarded || value === readField(this.#wanted, this.#map.fields[name])) return;
    const range = limits[guarded.name];
    if (!range)
      throw new Refusal(
        `${name} can harm the set, so it moves only where the profile has limits for ${guarded.name}`,
      );
    requireWithin(name, value, guarded.name, range);
  }

  private hold(register: number, mask: number, image: Uint8Array): void {
    this.#masks[register] |= mask;
    this.#bits[register] = (this.#bits[register] & ~mask) | (image[register] & mask);
    this.#active = true;
  }
}

freezeGenerators(RegisterPanel);
