import type { Abilities, Chip, ChipBus, ChipStatus, Control, FieldOverrides, Mode } from "./chip.js";
import type { Driver, DriverControl, GetField, SetField } from "./driver.js";
import {
  fieldMax,
  initialImage,
  readField,
  type RegisterMap,
  subAddresses,
  writeField,
} from "./register-map.js";
import { overrideMap } from "./register-overrides.js";
import { RegisterPanel } from "./register-panel.js";

const SAFE = Object.freeze({ blank: true, mute: true, lineDrive: false });
const UNKNOWN = -1;

/** Drives any chip of the catalogue. No register can be read back, so it keeps a copy of what it sent. */
export class BusChip implements Chip {
  readonly name: string;
  readonly abilities: Abilities;
  readonly controls: readonly Control[];
  readonly registers: RegisterPanel;
  readonly status: ChipStatus = {
    sync: false,
    fieldHz: 50,
    aftCode: 0,
    ifLocked: false,
    rfAgcHigh: false,
    ident: false,
    colourFound: false,
    system: null,
  };

  readonly #driver: Driver;
  readonly #bus: ChipBus;
  readonly #map: RegisterMap;
  readonly #initial: Uint8Array;
  /** The initial table with the controls on it, for `#adjustedFor`. A change of mode starts from here. */
  readonly #adjusted: Uint8Array;
  readonly #wanted: Uint8Array;
  readonly #sent: Int16Array;
  readonly #values: Uint8Array;
  /** Indexes of the controls that apply only to some colours. */
  readonly #followsColour: Uint8Array;
  readonly #guardsFirst: Uint8Array;
  readonly #guardsLast: Uint8Array;
  readonly #message = new Uint8Array(2);
  readonly #statusBytes: Uint8Array;
  #blank = true;
  #refreshIndex = 0;
  #adjustedFor: Mode["colour"] = null;
  /** Controls mostly come in order, so the search for one starts after the last. */
  #controlIndex = 0;
  #allSent = false;
  #decodedStatus = UNKNOWN;

  readonly #set: SetField = (name, value) => writeField(this.#wanted, this.#map.fields[name], Number(value));
  readonly #get: GetField = (name) => readField(this.#statusBytes, this.#map.statusFields[name]);

  constructor(driver: Driver, bus: ChipBus, overrides: FieldOverrides = {}) {
    const map = overrideMap(driver.map, overrides);
    this.name = driver.name;
    this.abilities = driver.abilities;
    this.controls = driver.controls;
    this.#driver = driver;
    this.#bus = bus;
    this.#map = map;
    this.#initial = initialImage(map);
    this.#adjusted = this.#initial.slice();
    this.#wanted = this.#initial.slice();
    this.#sent = new Int16Array(this.#wanted.length).fill(UNKNOWN);
    this.#values = Uint8Array.from(driver.controls, (control) => control.initial);
    this.#followsColour = Uint8Array.from(driver.controls.keys()).filter(
      (index) => driver.controls[index].colours,
    );
    this.#statusBytes = new Uint8Array(map.statusBytes);
    this.registers = new RegisterPanel(driver, map, this.#wanted, this.#statusBytes);
    driver.protect(this.#set, SAFE);
    for (const control of driver.controls) this.#place(control, control.initial);

    const registersOf = (names: readonly string[]): number[] =>
      names.map((name) => map.fields[name].register!);
    const enables = registersOf(driver.enables ?? []);
    const guards = registersOf(driver.guards);
    const others = subAddresses(map).filter((register) => !guards.includes(register));
    this.#guardsFirst = Uint8Array.from(new Set([...enables, ...guards, ...others]));
    this.#guardsLast = Uint8Array.from(new Set([...enables, ...others, ...guards]));
  }

  get registerCount(): number {
    return this.#guardsFirst.length;
  }

  boot(): boolean {
    this.#wanted.set(this.#initial);
    this.#driver.protect(this.#set, SAFE);
    this.#blank = true;
    this.distrust();
    return this.#sendDue();
  }

  setControl(name: string, value: number): void {
    const { controls } = this.#driver;
    let index = this.#controlIndex;
    if (controls[index].name !== name) index = controls.findIndex((control) => control.name === name);
    this.#controlIndex = (index + 1) % controls.length;
    if (this.#values[index] === value) return;
    if (index < 0 || !Number.isInteger(value) || value < 0 || value > controls[index].max) {
      throw new RangeError(`${name} cannot be ${value}`);
    }
    this.#values[index] = value;
    this.#place(controls[index], value);
  }

  apply(mode: Readonly<Mode>): boolean {
    if (mode.serviceLine && this.registers.active) {
      // An override may have defeated the dimming, which must reach the chip before the raster collapses.
      this.registers.release();
      if (!this.apply({ ...mode, serviceLine: false })) return false;
    }
    if (mode.colour !== this.#adjustedFor) this.#followColour(mode.colour);
    this.#wanted.set(this.#adjusted);
    this.#driver.compose(this.#set, mode);
    this.#driver.protect(this.#set, mode);
    this.registers.overlay(mode);
    this.#blank = mode.blank;
    return this.#sendDue();
  }

  refresh(count: number): boolean {
    if (!this.#allSent && !this.#sendDue()) return false;
    const order = this.#guardsFirst;
    for (let step = 0; step < count; step++) {
      if (!this.#send(order[this.#refreshIndex])) return false;
      this.#refreshIndex = (this.#refreshIndex + 1) % order.length;
    }
    return true;
  }

  distrust(): void {
    this.#sent.fill(UNKNOWN);
    this.#allSent = false;
  }

  readStatus(): boolean {
    if (!this.#driver.decode) return true;
    const bytes = this.#statusBytes;
    // All ones is what a bus with nobody on it reads as.
    if (!this.#bus.read(this.#map.address, bytes) || (bytes[0] & bytes[bytes.length - 1]) === 0xff) {
      this.distrust();
      return false;
    }
    const both = (bytes[0] << 8) | bytes[bytes.length - 1];
    if (both !== this.#decodedStatus) this.#driver.decode(this.#get, this.status);
    this.#decodedStatus = both;
    return true;
  }

  /** A field that no control sets for this colour goes back to the initial table's value. */
  #followColour(colour: Mode["colour"]): void {
    const { controls } = this.#driver;
    const following = this.#followsColour;
    this.#adjustedFor = colour;
    for (let at = 0; at < following.length; at++) {
      const field = this.#map.fields[controls[following[at]].fields[0]];
      writeField(this.#adjusted, field, readField(this.#initial, field));
    }
    for (let at = 0; at < following.length; at++)
      this.#place(controls[following[at]], this.#values[following[at]]);
  }

  #place({ kind, fields, colours }: DriverControl, value: number): void {
    if (colours && !colours.includes(this.#adjustedFor)) return;
    let rest = kind === "picture" ? Math.round((value * fieldMax(this.#map.fields[fields[0]])) / 100) : value;
    for (let index = fields.length - 1; index >= 0; index--) {
      const field = this.#map.fields[fields[index]];
      writeField(this.#adjusted, field, rest & fieldMax(field));
      rest >>= field.width;
    }
  }

  /** Stops at the first failure, so that the picture is never unblanked ahead of a register that it needs. */
  #sendDue(): boolean {
    const order = this.#blank ? this.#guardsFirst : this.#guardsLast;
    const sent = this.#sent;
    const wanted = this.#wanted;
    for (let index = 0; index < order.length; index++) {
      const register = order[index];
      if (sent[register] !== wanted[register] && !this.#send(register)) return false;
    }
    return (this.#allSent = true);
  }

  #send(register: number): boolean {
    const message = this.#message;
    message[0] = register;
    message[1] = this.#wanted[register];
    const arrived = this.#bus.write(this.#map.address, message);
    this.#sent[register] = arrived ? message[1] : UNKNOWN;
    if (!arrived) this.#allSent = false;
    return arrived;
  }
}
