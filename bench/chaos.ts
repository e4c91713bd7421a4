/** Random runs of everything that can happen to a set. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { assertUnharmed, CHIPS, makeRig, NTSC, PAL, poweredRig } from "../host-tests/support/rig.js";
import { LinkError } from "../junglectl/link/client.js";
import { compareWithSet, importControls } from "../junglectl/link/import.js";
import type { Rig } from "../junglectl/simulation/rig.js";
import type { ControlRow } from "../modules/console/commands/controls.js";
import { CLEAR_LINE } from "../modules/console/frames.js";
import { Refusal } from "../modules/support/refusal.js";
import { toAscii } from "../modules/support/text.js";
import type { Fault } from "../simulator/chassis.js";
import { FAULTS } from "../simulator/faults.js";
import { Random } from "../simulator/random.js";
import { REMOTE_KEYS } from "../simulator/remote.js";
import type { SimulatedSet } from "../simulator/simulated-set.js";
import { HALTS } from "./guard.js";

// A line that stands twice is picked twice as often.
// prettier-ignore
const COMMANDS = [
  "power on", "power on", "power off", "power clear", "cancel", "status", "doctor", "mute on", "mute off",
  "channels", "input av", "input tuner", "programme up", "tune 175250", "system auto", "system secam",
  "scan uk", "scan uk add", "set contrast 100", "set brightness 100", "set volume 80", "set h-phase 0",
  "try v-size 63", "set pip on", "undo", "save", "align geometry", "align guided", "align cut-off",
  "align cut-off", "answer", "answer", "answer 9 1 3 7", "align previous", "align if-vco 175250",
  "align id-adjust", "pattern white", "channel delete 1", "reset user", "channel store", "revert",
  "preset save a", "service off", "registers release", "align v-slope", "set widescreen 1",
  "answer 9 1 3 7 2 8 4 6",
];

interface EventKind {
  readonly values: fc.Arbitrary<unknown>;
  readonly weight: number;
  happen(set: SimulatedSet, value: unknown, rig: Rig): void;
}

interface Event {
  readonly kind: string;
  readonly value: unknown;
  readonly thenMs: number;
}

function eventKind<Value>(
  values: fc.Arbitrary<Value>,
  happen: (set: SimulatedSet, value: Value, rig: Rig) => void,
  weight = 1,
): EventKind {
  return { values, weight, happen };
}

const PULSING_FOR_MS = 2500;
const HALT_WITHIN_MS = 50;

const type = (set: SimulatedSet, line: string): void => set.serial.send(toAscii(`${CLEAR_LINE}${line}\r`));

/** A fault that the board has no means to see is left to the chassis's own circuits. */
function isSensed({ chassis: { pins } }: SimulatedSet, fault: Fault): boolean {
  return fault in pins || (fault === "verticalFailure" && "yokeSense" in pins);
}

function pulse(set: SimulatedSet, fault: Fault, activeMs: number, quietMs: number): void {
  for (let atMs = set.nowMs; atMs + activeMs < set.nowMs + PULSING_FOR_MS; atMs += activeMs + quietMs) {
    set.at(atMs, () => set.setFault(fault, true));
    set.at(atMs + activeMs, () => set.setFault(fault, false));
  }
}

/** For what takes several requests, any of which the set may refuse or not live to answer. */
function attempt(action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof LinkError)) throw error;
  }
}

/** As if a capture had held every control at one of its ends, or anywhere. */
function importAnything(rig: Rig, seed: number): void {
  const random = new Random(seed, "import");
  const controls = rig.list<ControlRow>("controls").rows.filter(({ name }) => !name.startsWith("no-signal"));
  const values = controls
    .filter(({ value }) => typeof value === "number")
    .map(({ name, max }) => [
      name,
      Math.round(max * (random.chance(0.5) ? random.byte() & 1 : random.next())),
    ]);
  const rows = rig.run(compareWithSet(rig.client, Object.fromEntries(values), null));
  rig.run(importControls(rig.client, rig.set.chassis.chip, rows, null));
}

function overrideAnyField(rig: Rig, place: number, value: number): void {
  const { rows } = rig.list<{ name: string }>("registers");
  rig.ask("service on");
  rig.ask(`registers set ${rows[place % rows.length].name} ${value}`);
}

const EVENTS: Readonly<Record<string, EventKind>> = {
  command: eventKind(fc.constantFrom(...COMMANDS), type, 8),
  key: eventKind(fc.constantFrom(...REMOTE_KEYS), (set, key) => set.pressRemote(key), 5),
  nacks: eventKind(fc.integer({ min: 1, max: 40 }), (set, count) => set.bus.failNext(count)),
  floatingReads: eventKind(fc.integer({ min: 1, max: 20 }), (set, count) => set.bus.floatReads(count)),
  stuckData: eventKind(fc.constantFrom(3, 9, 30, Infinity), (set, clocks) => set.bus.stickSda(clocks)),
  release: eventKind(fc.constant(null), (set) => set.bus.release()),
  flashover: eventKind(fc.constant(null), (set) => set.chip.powered && set.chip.corrupt()),
  dip: eventKind(fc.constant(null), (set) => set.dipSupply()),
  restart: eventKind(fc.constantFrom("power", "crash", "watchdog", "brownout"), (set, reason) =>
    set.restartController(reason),
  ),
  fault: eventKind(
    fc.tuple(fc.constantFrom(...FAULTS), fc.boolean()),
    (set, [name, active]) => isSensed(set, name) && set.setFault(name, active),
  ),
  pulsing: eventKind(
    fc.tuple(
      fc.constantFrom(...FAULTS),
      fc.constantFrom(3, 20, 90, 450, 900),
      fc.constantFrom(2, 6, 10, 60, 400),
    ),
    (set, [name, activeMs, quietMs]) => isSensed(set, name) && pulse(set, name, activeMs, quietMs),
  ),
  halt: eventKind(
    fc.tuple(fc.constantFrom(...Object.keys(HALTS)), fc.integer({ min: 0, max: 10 * HALT_WITHIN_MS })),
    (set, [halt, tenthsMs]) => set.at(set.nowMs + tenthsMs / 10, () => HALTS[halt].strike(set)),
  ),
  // Most events leave the set off, and an ungated one then rests for longer than a run lasts.
  comeOn: eventKind(fc.constant(null), (_set, _, rig) => attempt(() => rig.ask("power on")), 2),
  import: eventKind(fc.nat(), (_, seed, rig) => attempt(() => importAnything(rig, seed))),
  rawField: eventKind(
    fc.tuple(fc.nat(200), fc.constantFrom(0, 1, 3, 15, 63, 127, 255)),
    (_, [place, value], rig) => attempt(() => overrideAnyField(rig, place, value)),
  ),
  rawByte: eventKind(fc.tuple(fc.nat(0x20), fc.nat(255)), (set, [register, byte]) => {
    type(set, "service on");
    type(set, `registers write ${register} ${byte}`);
  }),
  source: eventKind(fc.constantFrom(PAL, NTSC, null), (set, signal) => set.connect("av", signal)),
};

const anyEvent: fc.Arbitrary<Event> = fc.oneof(
  ...Object.entries(EVENTS).map(([kind, { values, weight }]) => ({
    weight,
    arbitrary: fc.record({
      kind: fc.constant(kind),
      value: values,
      thenMs: fc.constantFrom(1, 7, 30, 120, 600, 2000),
    }),
  })),
);

/** Flashovers come further apart than a refresh; a burst of them outlasts any controller. */
const FLASHOVER_GAP_MS = 600;

/** Once the faults stop, the chip must hold just what a clean start from the same settings gives it. */
function assertRecovers(rig: Rig): void {
  const { set } = rig;
  set.advance(PULSING_FOR_MS);
  set.bus.release();
  for (const name of FAULTS) set.setFault(name, false);
  set.connect("av", PAL);
  set.advance(Math.max(0, set.ir.idleAtMs - set.nowMs) + 2000);
  // A run of crashes leaves the board closed until it is asked for. The asking is refused if the set has latched too.
  if (rig.ask("status").chip === null) {
    type(set, "power on");
    set.advance(10_000);
  }
  // Standby closes whatever menu the keys have opened.
  if (set.osd.text().join("").trim()) rig.ask("power off");
  for (const line of [
    "cancel",
    "service off",
    "power clear",
    "power on",
    "pattern none",
    "mute off",
    "input av",
    "save",
  ])
    rig.ask(line);
  set.advance(1000);
  const recovered = [...set.chip.registers];
  assert.equal(set.chip.blanked, false);
  rig.ask("power off");
  set.unplug();
  rig.powerUp();
  assert.deepEqual(recovered, [...set.chip.registers]);
}

/** With `onFailure` it goes on past a run that fails, and does not shrink it. */
export function chaos(
  numRuns: number,
  seed: number,
  onFailure?: (error: unknown, run: unknown) => void,
): fc.RunDetails<[string, number, readonly Event[]]> {
  const flashOf = Object.fromEntries(CHIPS.map((chip) => [chip, poweredRig(chip).set.flash.bytes]));
  const run = (chip: string, setSeed: number, events: readonly Event[]): void => {
    const rig = makeRig(chip, { seed: setSeed, flash: flashOf[chip].slice() });
    rig.powerUp();
    let flashedAtMs = -Infinity;
    for (const { kind, value, thenMs } of events) {
      if (kind === "flashover" && rig.set.nowMs < flashedAtMs + FLASHOVER_GAP_MS) continue;
      if (kind === "flashover") flashedAtMs = rig.set.nowMs;
      EVENTS[kind].happen(rig.set, value, rig);
      rig.set.advance(thenMs);
    }
    assertRecovers(rig);
    assertUnharmed(rig);
  };
  const runOrTell: typeof run = (...given) => {
    try {
      run(...given);
    } catch (error) {
      if (!onFailure) throw error;
      onFailure(error, given);
    }
  };
  const events = fc.array(anyEvent, { minLength: 5, maxLength: 40, size: "max" });
  return fc.check(
    fc.property(fc.constantFrom(...CHIPS), fc.integer({ min: 1, max: 1e6 }), events, runOrTell),
    {
      numRuns,
      seed,
    },
  );
}
