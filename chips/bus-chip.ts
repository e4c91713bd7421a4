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
  readonly #wanted: Uint8Array;
  readonly #sent: Int16Array;
  readonly #values: Uint8Array;
  readonly #guardsFirst: Uint8Array;
  readonly #guardsLast: Uint8Array;
  readonly #message = new Uint8Array(2);
  readonly #statusBytes: Uint8Array;
  #blank = true;
  #refreshIndex = 0;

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
    this.#wanted = initialImage(map);
    this.#sent = new Int16Array(this.#wanted.length).fill(UNKNOWN);
    this.#values = Uint8Array.from(driver.controls, (control) => control.initial);
    this.#statusBytes = new Uint8Array(map.statusBytes);
    this.registers = new RegisterPanel(driver, map, this.#wanted, this.#statusBytes);
    driver.protect(this.#set, SAFE);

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
    const index = this.controls.findIndex((control) => control.name === name);
    if (index < 0 || !Number.isInteger(value) || value < 0 || value > this.controls[index].max) {
      throw new RangeError(`${name} cannot be ${value}`);
    }
    this.#values[index] = value;
  }

  apply(mode: Readonly<Mode>): boolean {
    if (mode.serviceLine && this.registers.active) {
      // An override may have defeated the dimming, which must reach the chip before the raster collapses.
      this.registers.release();
      if (!this.apply({ ...mode, serviceLine: false })) return false;
    }
    const { controls } = this.#driver;
    this.#wanted.set(this.#initial);
    for (let index = 0; index < controls.length; index++) {
      const control = controls[index];
      if (!control.colours || control.colours.includes(mode.colour))
        this.#place(control, this.#values[index]);
    }
    this.#driver.compose(this.#set, mode);
    this.#driver.protect(this.#set, mode);
    this.registers.overlay(mode);
    this.#blank = mode.blank;
    return this.#sendDue();
  }

  refresh(count: number): boolean {
    for (let step = 0; step < count; step++) {
      this.#sent[this.#guardsFirst[this.#refreshIndex]] = UNKNOWN;
      this.#refreshIndex = (this.#refreshIndex + 1) % this.registerCount;
    }
    return this.#sendDue();
  }

  distrust(): void {
    this.#sent.fill(UNKNOWN);
  }

  readStatus(): boolean {
    if (!this.#driver.decode) return true;
    const bytes = this.#statusBytes;
    // All ones is what a bus with nobody on it reads as.
    if (!this.#bus.read(this.#map.address, bytes) || (bytes[0] & bytes[bytes.length - 1]) === 0xff) {
      this.distrust();
      return false;
    }
    this.#driver.decode(this.#get, this.status);
    return true;
  }

  #place({ kind, fields }: DriverControl, value: number): void {
    let rest = kind === "picture" ? Math.round((value * fieldMax(this.#map.fields[fields[0]])) / 100) : value;
    for (let index = fields.length - 1; index >= 0; index--) {
      const field = this.#map.fields[fields[index]];
      writeField(this.#wanted, field, rest & fieldMax(field));
      rest >>= field.width;
    }
  }

  /** Stops at the first failure, so that the picture is never unblanked ahead of a register that it needs. */
  #sendDue(): boolean {
    const order = this.#blank ? this.#guardsFirst : this.#guardsLast;
    for (let index = 0; index < order.length; index++) {
      const register = order[index];
      const byte = this.#wanted[register];
      if (this.#sent[register] === byte) continue;
      this.#message[0] = register;
      this.#message[1] = byte;
      this.#sent[register] = UNKNOWN;
      if (!this.#bus.write(this.#map.address, this.#message)) return false;
      this.#sent[register] = byte;
    }
    return true;
  }
}
