/** Random runs of everything that can happen to a set. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { assertUnharmed, begin, CHIPS, makeRig, NTSC, PAL, poweredRig } from "../host-tests/support/rig.js";
import type { Rig } from "../junglectl/simulation/rig.js";
import { CLEAR_LINE } from "../modules/console/frames.js";
import { toAscii } from "../modules/support/text.js";
import { FAULTS } from "../simulator/faults.js";
import { REMOTE_KEYS } from "../simulator/remote.js";
import type { SimulatedSet } from "../simulator/simulated-set.js";

// A line that stands twice is picked twice as often.
// prettier-ignore
const COMMANDS = [
  "power on", "power on", "power off", "power clear", "cancel", "status", "doctor", "mute on", "mute off",
  "channels", "input av", "input tuner", "programme up", "tune 175250", "system auto", "system secam",
  "scan uk", "scan uk add", "set contrast 100", "set brightness 100", "set volume 80", "set h-phase 0",
  "try v-size 63", "set pip on", "undo", "save", "align geometry", "align guided", "align cut-off",
  "align cut-off", "answer", "answer", "answer 9 1 3 7", "align previous", "align if-vco 175250",
  "align id-adjust", "pattern white", "channel delete 1", "reset user", "channel store", "revert",
  "preset save a",
];

interface EventKind {
  readonly values: fc.Arbitrary<unknown>;
  readonly weight: number;
  happen(set: SimulatedSet, value: unknown): void;
}

interface Event {
  readonly kind: string;
  readonly value: unknown;
  readonly thenMs: number;
}

function eventKind<Value>(
  values: fc.Arbitrary<Value>,
  happen: (set: SimulatedSet, value: Value) => void,
  weight = 1,
): EventKind {
  return { values, weight, happen };
}

const EVENTS: Readonly<Record<string, EventKind>> = {
  command: eventKind(
    fc.constantFrom(...COMMANDS),
    (set, line) => set.serial.send(toAscii(`${CLEAR_LINE}${line}\r`)),
    8,
  ),
  key: eventKind(fc.constantFrom(...REMOTE_KEYS), (set, key) => set.pressRemote(key), 5),
  nacks: eventKind(fc.integer({ min: 1, max: 40 }), (set, count) => set.bus.failNext(count)),
  floatingReads: eventKind(fc.integer({ min: 1, max: 20 }), (set, count) => set.bus.floatReads(count)),
  stuckData: eventKind(fc.constantFrom(3, 9, 30, Infinity), (set, clocks) => set.bus.stickSda(clocks)),
  release: eventKind(fc.constant(null), (set) => set.bus.release()),
  flashover: eventKind(fc.constant(null), (set) => set.chip.powered && set.chip.corrupt()),
  restart: eventKind(fc.constantFrom("power", "crash", "watchdog", "brownout"), (set, reason) =>
    set.restartController(reason),
  ),
  fault: eventKind(
    fc.tuple(fc.constantFrom(...FAULTS), fc.boolean()),
    (set, [name, active]) => name in set.chassis.pins && set.setFault(name, active),
  ),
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
  set.bus.release();
  for (const name of FAULTS) set.setFault(name, false);
  set.connect("av", PAL);
  set.advance(Math.max(0, set.ir.idleAtMs - set.nowMs) + 2000);
  // A run of crashes leaves the board closed until it is asked for. The asking is refused if the set has latched too.
  if (rig.ask("status").chip === null) {
    set.serial.send(toAscii(`${CLEAR_LINE}power on\r`));
    set.advance(10_000);
  }
  // Standby closes whatever menu the keys have opened.
  if (set.osd.text().join("").trim()) rig.ask("power off");
  // Restarts in a row leave the board closed, and a latch cannot be released until it is open.
  if (rig.ask("status").chip === null) begin(rig, "power on", 200);
  for (const line of ["cancel", "power clear", "power on", "pattern none", "mute off", "input av", "save"])
    rig.ask(line);
  set.advance(1000);
  const recovered = [...set.chip.registers];
  assert.equal(set.chip.blanked, false);
  rig.ask("power off");
  set.unplug();
  rig.powerUp();
  assert.deepEqual(recovered, [...set.chip.registers]);
}

export function chaos(numRuns: number, seed: number): fc.RunDetails<[string, number, readonly Event[]]> {
  const flashOf = Object.fromEntries(CHIPS.map((chip) => [chip, poweredRig(chip).set.flash.bytes]));
  const run = (chip: string, setSeed: number, events: readonly Event[]): void => {
    const rig = makeRig(chip, { seed: setSeed, flash: flashOf[chip].slice() });
    rig.powerUp();
    let flashedAtMs = -Infinity;
    for (const { kind, value, thenMs } of events) {
      if (kind === "flashover" && rig.set.nowMs < flashedAtMs + FLASHOVER_GAP_MS) continue;
      if (kind === "flashover") flashedAtMs = rig.set.nowMs;
      EVENTS[kind].happen(rig.set, value);
      rig.set.advance(thenMs);
    }
    assertRecovers(rig);
    assertUnharmed(rig);
  };
  const events = fc.array(anyEvent, { minLength: 5, maxLength: 40, size: "max" });
  return fc.check(fc.property(fc.constantFrom(...CHIPS), fc.integer({ min: 1, max: 1e6 }), events, run), {
    numRuns,
    seed,
  });
}
