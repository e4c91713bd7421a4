/** Turns the bus traffic of a set's original controller into this firmware's controls. */
import { driverOf } from "../../chips/catalogue/processors.js";
import type { ChipParts, FieldOverrides } from "../../chips/chip.js";
import type { Driver, DriverControl } from "../../chips/driver.js";
import { fieldMax, type RegisterMap } from "../../chips/register-map.js";
import { overrideMapInSteps } from "../../chips/register-overrides.js";
import type { FieldHz } from "../../chips/signal.js";
import { type Refusal, wrongUse } from "../../modules/support/refusal.js";
import { finishNow } from "../../modules/support/tasks.js";
import { checkCrystals } from "./crystals.js";
import { confirmationsIn, contradictionsIn, type Evidence } from "./evidence.js";
import { betterChip } from "./fit.js";
import { fieldsLeftOut, type LeftOutField, leftOutNotes } from "./left-out.js";
import { type CapturedField, forcedFieldHz, forcedSystem } from "./modes.js";
import { RegisterTracker, TRUST } from "./registers.js";
import { StatusTracker } from "./status.js";
import {
  addressesSeen,
  addressName,
  countTransfer,
  isRegisterWrite,
  type Traffic,
  type Transfer,
} from "./traffic.js";

export type { Transfer };

export interface Interpretation {
  readonly controls: Record<string, number>;
  /** The field names of the mutes, service switches and test modes that were seen on. */
  readonly ignored: string[];
  readonly leftOut: LeftOutField[];
  /** What speaks against storing the values: another chip, traffic outside the map, a dangerous value. */
  readonly contradictions: string[];
  readonly notes: string[];
  readonly fieldHz: FieldHz | null;
  /** Transfers that wrote at least one register of the chip. */
  readonly writes: number;
}

export class CaptureInterpreter {
  readonly #driver: Driver;
  readonly #map: RegisterMap;
  readonly #parts: ChipParts;
  readonly #registers: RegisterTracker;
  readonly #status: StatusTracker;
  readonly #traffic: Traffic = new Map();
  #lastMs: number | null = null;

  constructor(
    chipName: string,
    fieldOverrides: FieldOverrides = {},
    address?: number,
    parts: ChipParts = {},
  ) {
    this.#driver = driverOf(chipName, fieldOverrides, { variant: parts.variant });
    this.#parts = parts;
    const map = finishNow(overrideMapInSteps(this.#driver.map, fieldOverrides));
    this.#map = { ...map, address: address ?? map.address };
    this.#registers = new RegisterTracker(this.#driver, this.#map);
    this.#status = new StatusTracker(this.#driver, this.#map, this.#registers);
  }

  add(transfer: Transfer): void {
    const { timeMs, address, read, bytes, acknowledged } = transfer;
    const elapsedMs = timeMs === null || this.#lastMs === null ? 0 : Math.max(0, timeMs - this.#lastMs);
    this.#lastMs = timeMs;
    countTransfer(this.#traffic, transfer);
    const ours = address === this.#map.address && acknowledged;
    this.#registers.advance(elapsedMs, ours && isRegisterWrite(transfer) ? bytes : undefined);
    if (ours && read && bytes.length > 0) this.#status.read(bytes);
    else this.#status.keep();
  }

  finish(): Interpretation {
    const writes = this.#traffic.get(this.#map.address)?.writes ?? 0;
    if (writes === 0) throw this.silence();

    const captured: CapturedField = (name) => this.#registers.settledField(name);
    const signal = this.#status.settled;
    const system = forcedSystem(this.#driver, captured) ?? signal?.system ?? null;
    const forcedHz = forcedFieldHz(this.#driver, captured);
    const applicable = this.#driver.controls.filter(
      ({ colours, forces }) => forces === undefined && (!colours || colours.includes(system)),
    );
    const controls: Record<string, number> = {};
    for (const control of applicable) {
      const value = this.valueOf(control);
      if (value !== undefined) controls[control.name] = value;
    }

    const evidence: Evidence = {
      driver: this.#driver,
      map: this.#map,
      traffic: this.#traffic,
      registers: this.#registers,
      statusLengths: this.#status.lengths,
    };
    const leftOut = fieldsLeftOut(evidence, controls);
    const rival = betterChip(evidence);
    const confirmations = rival.length > 0 ? [] : confirmationsIn(evidence);
    const notes = [...confirmations, ...this.settlingNotes(applicable, controls), ...leftOutNotes(leftOut)];
    const crystals = checkCrystals(evidence, this.#parts);
    notes.push(...crystals.notes);
    if (system)
      notes.push(`The colour system was ${system}; controls of other systems are left as they are.`);
    if (signal && !forcedHz && this.#driver.abilities.inferredLayout)
      notes.push(`The field rate of ${signal.fieldHz} Hz rests on a guessed status bit.`);
    return {
      controls,
      ignored: this.#registers.switches.filter(({ onTransfers }) => onTransfers > 0).map(({ name }) => name),
      leftOut,
      contradictions: [...rival, ...contradictionsIn(evidence), ...crystals.contradictions],
      notes,
      fieldHz: forcedHz ?? signal?.fieldHz ?? null,
      writes,
    };
  }

  private silence(): Refusal {
    const doubt = this.#driver.abilities.inferredLayout && this.#traffic.size > 0;
    return wrongUse(
      `the capture has no write to the ${this.#driver.name.toUpperCase()} at ${addressName(this.#map.address)}; ` +
        `addresses seen: ${addressesSeen(this.#traffic)}` +
        (doubt ? "; this chip's address is a guess, which a profile's chipAddress corrects" : ""),
    );
  }

  private valueOf({ kind, fields, max, modeBits = 0 }: DriverControl): number | undefined {
    let joined = 0;
    for (const name of fields) {
      const part = this.#registers.settledField(name);
      if (part === undefined) return undefined;
      joined = (joined << this.#map.fields[name].width) | part;
    }
    return kind === "picture"
      ? Math.round((joined * 100) / fieldMax(this.#map.fields[fields[0]]))
      : Math.min(joined >> modeBits, max);
  }

  private settlingNotes(applicable: readonly DriverControl[], controls: Record<string, number>): string[] {
    const registers = this.#registers;
    const notes: string[] = [];
    const list = (lead: string, chosen: readonly DriverControl[]): void => {
      if (chosen.length > 0) notes.push(`${lead}: ${chosen.map(({ name }) => name).join(", ")}.`);
    };
    const taken = applicable.filter(({ name }) => Object.hasOwn(controls, name));
    if (registers.bestTrust < TRUST.shown) {
      notes.push("By the map, the capture never shows a normal picture: check the picture settings by eye.");
    } else {
      if (registers.trust < TRUST.shown)
        notes.push("The capture ends without a normal picture, so the values are those from before it went.");
      list(
        "Written only while the picture was off",
        taken.filter(({ fields }) => registers.trustIn(this.#map.fields[fields[0]].register) < TRUST.shown),
      );
    }
    list(
      "Taken from before a fade or a mute",
      taken.filter(({ fields }) => {
        const history = registers.levels.get(fields[0]);
        return history && history.settled() !== history.latest;
      }),
    );
    list(
      "The capture has no settled value for",
      applicable.filter((control) => !taken.includes(control)),
    );
    return notes;
  }
}
