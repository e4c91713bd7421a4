/** What a capture says for and against a register map, in sentences for the owner. */
import type { Driver } from "../../chips/driver.js";
import {
  fieldMask,
  fieldMax,
  initialImage,
  type RegisterMap,
  subAddresses,
} from "../../chips/register-map.js";
import { dangerOf } from "./dangers.js";
import { type RegisterTracker, TRUST } from "./registers.js";
import { addressName, byteName, shortList, type Traffic } from "./traffic.js";

export interface Evidence {
  readonly driver: Driver;
  readonly map: RegisterMap;
  readonly traffic: Traffic;
  readonly registers: RegisterTracker;
  readonly statusLengths: ReadonlySet<number>;
}

/** Narrower fields are often at an end of their range for good reason. */
const NARROWEST_JUDGED_BITS = 5;

/** The 24Cxx memories and the tuner synthesisers, which share the bus in most sets. */
function isMemoryOrTuner(address: number): boolean {
  return (address >= 0x50 && address <= 0x57) || (address >= 0x60 && address <= 0x63);
}

function addressDoubts({ driver, map, traffic, registers }: Evidence): string[] {
  const doubts: string[] = [];
  const { answered, unanswered } = traffic.get(map.address)!;
  if (unanswered > answered) {
    doubts.push(
      `${addressName(map.address)} left ${unanswered} of ${answered + unanswered} transfers unanswered.`,
    );
  }
  const known = subAddresses(map);
  if (!driver.abilities.inferredLayout || 2 * registers.written.size > known.length) return doubts;
  for (const [address, device] of traffic) {
    const fitting = known.filter((register) => device.subAddresses.has(register)).length;
    if (2 * fitting > known.length && !isMemoryOrTuner(address)) {
      doubts.push(
        `${addressName(address)} was sent ${fitting} of the map's registers and ${byteName(map.address)} ` +
          `only ${registers.written.size}: the chip may be at that address, which a profile gives as "chipAddress": ${address}.`,
      );
    }
  }
  return doubts;
}

function strayRegisters({ map, registers }: Evidence): string[] {
  const known = subAddresses(map);
  const strays = [...registers.written].filter((register) => !known.includes(register)).sort((a, b) => a - b);
  if (strays.length === 0) return [];
  const mayBeMapped = strays.every((register) => register <= (map.lastPossibleRegister ?? -1));
  return [
    `The controller wrote to ${shortList(strays.map(byteName))}, which the map lacks: ` +
      `check that the profile names the right chip${mayBeMapped ? ", or have it put the fields of unknown place there" : ""}.`,
  ];
}

function strayBits({ map, registers }: Evidence): string[] {
  const initial = initialImage(map);
  return subAddresses(map).flatMap((register) => {
    const byte = registers.settledByte(register) ?? initial[register];
    const placed = Object.values(map.fields)
      .filter((field) => field.register === register)
      .reduce((mask, field) => mask | fieldMask(field), 0);
    const strays = ((byte ^ initial[register]) | registers.movedBits[register]) & ~placed;
    if (strays === 0) return [];
    const bits = [7, 6, 5, 4, 3, 2, 1, 0].filter((bit) => (strays >> bit) & 1).map((bit) => `D${bit}`);
    return `Register ${byteName(register)} (left at ${byteName(byte)}) uses ${bits.join(", ")}, where the map has no field.`;
  });
}

function switchesLeftOn({ map, registers }: Evidence): string[] {
  return registers.switches
    .filter(
      ({ kind, on, onTransfers, offTransfers }) =>
        TRUST[kind] === TRUST.test && on && onTransfers > offTransfers,
    )
    .map(({ name }) => {
      const { grade, register } = map.fields[name];
      const cause =
        grade === "documented" ? "the profile may name the wrong chip" : `its ${grade} place may be wrong`;
      return `By the map, ${name} in ${byteName(register!)} leaves the chip in a test or service mode; if the picture was normal, ${cause}.`;
    });
}

function statusDoubts({ map, statusLengths }: Evidence): string[] {
  const others = [...statusLengths].filter((length) => length !== map.statusBytes).sort((a, b) => a - b);
  if (others.length === 0) return [];
  return [
    `The controller read a status of length ${shortList(others.map(String))}; ` +
      `the map has ${map.statusBytes ? `length ${map.statusBytes}` : "no status"}.`,
  ];
}

/** A factory alignment lies near the design centre, so a value at the far end hints at a bad capture or another field's bits. */
function extremeValues({ driver, map, registers }: Evidence): string[] {
  return driver.controls.flatMap((control) => {
    const { name, kind, fields, initial } = control;
    const field = map.fields[fields[0]];
    const value = registers.settledField(fields[0]);
    const judged = kind !== "picture" && field.grade !== "documented" && field.width >= NARROWEST_JUDGED_BITS;
    if (value === undefined) return [];
    const max = fieldMax(field);
    const danger = dangerOf(control, value);
    if (danger) return danger;
    if (!judged) return [];
    if (Math.min(value, max - value) > max / 16 || Math.abs(value - initial) < max / 4) return [];
    return `${name} is ${value} of ${max}, far from the usual ${initial}: ${byteName(field.register!)} may hold another field.`;
  });
}

export function contradictionsIn(evidence: Evidence): string[] {
  const checks = [addressDoubts, strayRegisters, strayBits, switchesLeftOn, statusDoubts, extremeValues];
  return checks.flatMap((check) => check(evidence));
}

export function confirmationsIn(evidence: Evidence): string[] {
  const { driver, map, registers, statusLengths } = evidence;
  const known = subAddresses(map);
  const seen = known.filter((register) => registers.written.has(register));
  const facts = [
    `a chip answers at ${addressName(map.address)}`,
    `${seen.length} of the map's ${known.length} registers are in use`,
  ];
  if (strayRegisters(evidence).length + strayBits(evidence).length === 0)
    facts.push("no bit lies outside the map");
  if (statusLengths.size === 1 && statusLengths.has(map.statusBytes))
    facts.push("the status has the map's length");
  const notes = [`The capture confirms that ${facts.join("; ")}.`];

  const uncertain = (name: string): boolean => map.fields[name].grade !== "documented";
  const moved = driver.controls.filter(({ fields, modeBits = 0 }) =>
    fields.some(
      (name) =>
        uncertain(name) &&
        registers.movedBits[map.fields[name].register!] &
          fieldMask(map.fields[name]) &
          (0xff << (map.fields[name].shift + modeBits)),
    ),
  );
  const toggled = registers.switches.filter((it) => uncertain(it.name) && it.onTransfers && it.offTransfers);
  const changed = [...moved, ...toggled].map(({ name }) => name);
  if (changed.length > 0) {
    notes.push(
      `By the map, these changed: ${changed.join(", ")}. If that is what the set did, their places are right.`,
    );
  } else if (driver.abilities.inferredLayout) {
    notes.push(
      "No inferred field changed, so none is proven: capture again while you adjust one control at a time.",
    );
  }
  return notes;
}
