/** Follows the writes to a chip, and keeps each register as it last stood with the set at its most normal. */
import type { Driver } from "../../chips/driver.js";
import { readField, type RegisterMap, subAddresses } from "../../chips/register-map.js";
import { LevelHistory, REST_MS } from "./fade.js";
import { type Switch, switchesOf } from "./modes.js";

/** How far a register can be trusted, by what the set was doing. */
export const TRUST = Object.freeze({
  unseen: 0,
  test: 1,
  service: 1,
  lineStop: 2,
  blank: 3,
  mute: 4,
  shown: 4,
});

/** The controls that a controller takes to 0 in place of a mute. */
const FADED_CONTROLS: readonly string[] = Object.freeze(["volume", "contrast", "brightness", "colour"]);

export interface WatchedSwitch extends Switch {
  on: boolean;
  onTransfers: number;
  offTransfers: number;
}

export class RegisterTracker {
  readonly switches: readonly WatchedSwitch[];
  /** By field name. */
  readonly levels = new Map<string, LevelHistory>();
  /** By sub-address: the bits that changed while the picture was shown. */
  readonly movedBits = new Uint8Array(256);
  /** By sub-address: the bits that any write has set. */
  readonly setBits = new Uint8Array(256);
  readonly written = new Set<number>();
  /** What the set is doing now, and the best that it has done. */
  trust: number = TRUST.unseen;
  bestTrust: number = TRUST.unseen;

  readonly #map: RegisterMap;
  readonly #registers: readonly number[];
  readonly #live = new Uint8Array(256);
  readonly #kept = new Uint8Array(256);
  readonly #keptTrust = new Uint8Array(256);
  #firstSweep = true;
  #sweepMs = 0;
  #lastRegister = 0;

  constructor(driver: Driver, map: RegisterMap) {
    this.#map = map;
    this.#registers = subAddresses(map);
    this.switches = switchesOf(driver, map).map((found) => ({
      ...found,
      on: false,
      onTransfers: 0,
      offTransfers: 0,
    }));
    for (const { name, fields } of driver.controls) {
      if (FADED_CONTROLS.includes(name))
        this.levels.set(fields[0], new LevelHistory(2 * this.#registers.length));
    }
  }

  /** Call once for every transfer on the bus, with a sub-address and its data if it wrote to the chip. */
  advance(elapsedMs: number, write?: readonly number[]): void {
    if (this.written.size > 0) this.#sweepMs += elapsedMs;
    if (write) this.write(write);
    for (const watched of this.switches) {
      if (watched.on) watched.onTransfers++;
      else if (this.isWritten(watched.name)) watched.offTransfers++;
    }
    this.levels.forEach((history, name) => {
      const field = this.#map.fields[name];
      if (this.isWritten(name) && this.trust >= this.#keptTrust[field.register!])
        history.record(readField(this.#live, field), elapsedMs);
    });
  }

  trustIn(register: number | null): number {
    const trust = register === null ? TRUST.unseen : this.#keptTrust[register];
    // What was written only for a service line or a test is no setting, unless the capture has nothing better.
    return trust === TRUST.service && this.bestTrust > trust ? TRUST.unseen : trust;
  }

  settledByte(register: number): number | undefined {
    return this.trustIn(register) === TRUST.unseen ? undefined : this.#kept[register];
  }

  settledField(name: string): number | undefined {
    const field = this.#map.fields[name];
    if (this.trustIn(field.register) === TRUST.unseen) return undefined;
    const history = this.levels.get(name);
    return history ? history.settled() : readField(this.#kept, field);
  }

  private isWritten(name: string): boolean {
    const { register } = this.#map.fields[name];
    return register !== null && this.written.has(register);
  }

  private write(bytes: readonly number[]): void {
    const continuesTable = this.written.size <= 2 || Math.abs(bytes[0] - this.#lastRegister) === 1;
    for (let index = 1; index < bytes.length; index++) {
      const register = (bytes[0] + index - 1) & 0xff;
      if (this.written.has(register)) this.#firstSweep = false;
      this.written.add(register);
      this.#live[register] = bytes[index];
      this.setBits[register] |= bytes[index];
      this.#lastRegister = register;
    }
    this.readSwitches();
    if (this.#firstSweep && continuesTable && this.#sweepMs < REST_MS) this.forgetBetterTrust();
    this.keep();
  }

  private readSwitches(): void {
    this.trust = TRUST.shown;
    for (const watched of this.switches) {
      const { name, kind, offValue } = watched;
      watched.on = this.isWritten(name) && readField(this.#live, this.#map.fields[name]) !== offValue;
      if (watched.on) this.trust = Math.min(this.trust, TRUST[kind]);
    }
  }

  /** A switch that the first pass through the table finds on was on all along. */
  private forgetBetterTrust(): void {
    this.bestTrust = Math.min(this.bestTrust, this.trust);
    for (const register of this.#registers)
      this.#keptTrust[register] = Math.min(this.#keptTrust[register], this.trust);
  }

  private keep(): void {
    this.bestTrust = Math.max(this.bestTrust, this.trust);
    for (const register of this.#registers) {
      if (this.trust < this.#keptTrust[register] || !this.written.has(register)) continue;
      if (this.#keptTrust[register] === TRUST.shown)
        this.movedBits[register] |= this.#kept[register] ^ this.#live[register];
      this.#kept[register] = this.#live[register];
      this.#keptTrust[register] = this.trust;
    }
  }
}
