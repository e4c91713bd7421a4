import { freezeGenerators } from "../modules/support/freeze.js";
import type { Work } from "../modules/support/tasks.js";
import type { Abilities, Chip, ChipBus, ChipParts, ChipStatus, Control, Mode } from "./chip.js";
import type { Driver, DriverControl, GetField, SetField } from "./driver.js";
import { type Layout, placeControl } from "./layout.js";
import { readField, type RegisterMap, writeField } from "./register-map.js";
import { RegisterPanel } from "./register-panel.js";

const SAFE = Object.freeze({ blank: true, mute: true, lineDrive: false });
const UNKNOWN = -1;
/** What a bus with nobody on it reads as. */
const NOBODY = 0xffff;
/** About 5 ms of the bus. */
const BOOT_WRITES_PER_TURN = 10;

function isSameMode(mode: Readonly<Mode>, other: Readonly<Mode> | null): boolean {
  if (!other) return false;
  for (const name in mode) if (mode[name as keyof Mode] !== other[name as keyof Mode]) return false;
  return true;
}

/** Drives a chip one register at a time. No register can be read back, so it keeps a copy of what it sent. */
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

  protected readonly wanted: Uint8Array;
  protected readonly statusBytes: Uint8Array;
  protected allSent = false;

  readonly #driver: Driver;
  readonly #parts: ChipParts | undefined;
  readonly #bus: ChipBus;
  readonly #layout: Layout;
  readonly #map: RegisterMap;
  readonly #initial: Uint8Array;
  /** The initial table with the controls on it, for `#adjustedFor`. A change of mode starts from here. */
  readonly #adjusted: Uint8Array;
  readonly #sent: Int16Array;
  readonly #values: Uint8Array;
  readonly #refreshOrder: Uint8Array;
  readonly #message = new Uint8Array(2);
  /** The mode that `wanted` was composed for. Null once anything else that goes into it has changed. */
  #composedFor: Readonly<Mode> | null = null;
  #blank = true;
  #refreshIndex = 0;
  #adjustedFor: Mode["colour"] = null;
  #decodedStatus = UNKNOWN;

  readonly #set: SetField = (name, value, keptMask) => {
    const field = this.#map.fields[name];
    writeField(
      this.wanted,
      field,
      keptMask ? Number(value) | (readField(this.wanted, field) & keptMask) : Number(value),
    );
  };
  readonly #get: GetField = (name) => readField(this.statusBytes, this.#map.statusFields[name]);

  constructor(driver: Driver, bus: ChipBus, layout: Layout, parts?: ChipParts) {
    const { map } = layout;
    this.name = driver.name;
    this.abilities = driver.abilities;
    this.controls = driver.controls;
    this.#driver = driver;
    this.#parts = parts;
    this.#bus = bus;
    this.#layout = layout;
    this.#map = map;
    this.#initial = new Uint8Array(layout.initial);
    this.#adjusted = new Uint8Array(layout.adjusted);
    this.wanted = this.#initial.slice();
    this.#sent = new Int16Array(this.wanted.length).fill(UNKNOWN);
    this.#values = new Uint8Array(layout.initialValues);
    this.#refreshOrder = new Uint8Array(layout.guardsFirst);
    this.statusBytes = new Uint8Array(map.statusBytes);
    this.registers = new RegisterPanel(driver, map, this.wanted, this.statusBytes);
    this.makeSafe();
  }

  get registerCount(): number {
    return this.#layout.guardsFirst.length;
  }

  *bootInSteps(): Work<boolean> {
    const order = this.#layout.guardsFirst;
    this.startOver();
    for (let index = 0; index < order.length; index++) {
      if (index > 0 && index % BOOT_WRITES_PER_TURN === 0) yield 0;
      if (!this.send(order[index])) return false;
    }
    return (this.allSent = true);
  }

  setControl(name: string, value: number): void {
    const index = this.#layout.controlIndexes[name];
    if (this.#values[index] === value) return;
    const control = this.#driver.controls[index];
    if (!control || !Number.isInteger(value) || value < 0 || value > control.max) {
      throw new RangeError(`${name} cannot be ${value}`);
    }
    this.#values[index] = value;
    this.#composedFor = null;
    this.place(control, value);
  }

  apply(mode: Readonly<Mode>): boolean {
    if (mode.serviceLine && this.registers.active) {
      // An override may have defeated the dimming, which must reach the chip before the raster collapses.
      this.registers.release();
      if (!this.apply({ ...mode, serviceLine: false })) return false;
    }
    if (!this.registers.active && isSameMode(mode, this.#composedFor)) return this.allSent || this.sendDue();
    this.#composedFor = this.registers.active ? null : { ...mode };
    if (mode.colour !== this.#adjustedFor) this.followColour(mode.colour);
    this.wanted.set(this.#adjusted);
    if (this.#layout.forcing) this.force(this.#layout.forcing);
    this.#driver.compose(this.#set, mode, this.#parts);
    this.#driver.protect(this.#set, mode, this.#parts);
    this.registers.overlay(mode);
    this.#blank = mode.blank;
    return this.sendDue();
  }

  refresh(count: number): boolean {
    if (!this.allSent && !this.sendDue()) return false;
    const order = this.#refreshOrder;
    const from = this.#refreshIndex;
    if (!this.#bus.writeRegisters?.(this.#map.address, this.wanted, order, from, count)) {
      for (let at = from; at < from + count; at++) if (!this.send(order[at % order.length])) return false;
    }
    this.#refreshIndex = (from + count) % order.length;
    return true;
  }

  refreshVitals(): boolean {
    const vitals = this.#layout.vitals;
    // What is still due goes first, in its own order.
    if (!this.allSent && !this.refresh(0)) return false;
    for (let at = 0; vitals && this.allSent && at < vitals.length; at++)
      if (!this.send(vitals[at])) return false;
    return true;
  }

  distrust(): void {
    this.#sent.fill(UNKNOWN);
    this.allSent = false;
  }

  readStatus(): boolean {
    if (!this.#driver.decode) return true;
    const bytes = this.statusBytes;
    const both = this.#bus.read(this.#map.address, bytes)
      ? (bytes[0] << 8) | bytes[bytes.length - 1]
      : NOBODY;
    if (both === NOBODY) {
      this.distrust();
      return false;
    }
    if (both !== this.#decodedStatus) this.#driver.decode(this.#get, this.status);
    this.#decodedStatus = both;
    return true;
  }

  /** Reads the status bytes without decoding them. */
  protected fetchStatus(): boolean {
    const bytes = this.statusBytes;
    if (this.#bus.read(this.#map.address, bytes) && ((bytes[0] << 8) | bytes[1]) !== NOBODY) return true;
    this.distrust();
    return false;
  }

  /** Back to the initial table, made safe, with every register due. */
  protected startOver(): void {
    this.wanted.set(this.#initial);
    this.makeSafe();
    this.#composedFor = null;
    this.#blank = true;
    this.distrust();
  }

  protected makeSafe(): void {
    this.#driver.protect(this.#set, SAFE, this.#parts);
  }

  private force(indexes: readonly number[]): void {
    for (const index of indexes) {
      const { fields, forces } = this.#driver.controls[index];
      if (this.#values[index]) this.#set(fields[0], forces!);
    }
  }

  /** A field that no control sets for this colour goes back to the initial table's value. */
  private followColour(colour: Mode["colour"]): void {
    const { controls } = this.#driver;
    const following = this.#layout.followsColour;
    this.#adjustedFor = colour;
    for (let at = 0; at < following.length; at++) {
      const field = this.#map.fields[controls[following[at]].fields[0]];
      writeField(this.#adjusted, field, readField(this.#initial, field));
    }
    for (let at = 0; at < following.length; at++)
      this.place(controls[following[at]], this.#values[following[at]]);
  }

  private place(control: DriverControl, value: number): void {
    if (control.colours?.includes(this.#adjustedFor) ?? true)
      placeControl(this.#adjusted, this.#map, control, value);
  }

  /** Stops at the first failure, so that the picture is never unblanked ahead of a register that it needs. */
  protected sendDue(): boolean {
    const order = this.#blank ? this.#layout.guardsFirst : this.#layout.guardsLast;
    const sent = this.#sent;
    const wanted = this.wanted;
    for (let index = 0; index < order.length; index++) {
      const register = order[index];
      if (sent[register] !== wanted[register] && !this.send(register)) return false;
    }
    return (this.allSent = true);
  }

  protected send(register: number): boolean {
    const message = this.#message;
    message[0] = register;
    message[1] = this.wanted[register];
    const arrived = this.#bus.write(this.#map.address, message);
    this.#sent[register] = arrived ? message[1] : UNKNOWN;
    if (!arrived) this.allSent = false;
    return arrived;
  }

  /** As many registers as `message` holds after its sub-address, for a chip that auto-increments. */
  protected sendRun(first: number, message: Uint8Array): boolean {
    const run = this.wanted.subarray(first, first + message.length - 1);
    message[0] = first;
    message.set(run, 1);
    const arrived = this.#bus.write(this.#map.address, message);
    if (arrived) this.#sent.set(run, first);
    else this.distrust();
    return arrived;
  }
}

freezeGenerators(BusChip);
