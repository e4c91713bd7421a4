import assert from "node:assert/strict";
import fc from "fast-check";
import { CLEAR_LINE } from "../modules/console/frames.js";
import { toAscii } from "../modules/support/text.js";
import { assertUnharmed, begin, CHIPS, makeRig, NTSC, PAL, poweredRig } from "../host-tests/support/rig.js";
import { REMOTE_KEYS } from "../simulator/remote.js";
import { HEADING, row, seeds } from "./report.js";

const FAULTS = ["xray", "verticalFailure", "beamCurrent", "supplyFailure"];
const COMMANDS = [
  ...[
    "power on",
    "power on",
    "power off",
    "power clear",
    "cancel",
    "status",
    "doctor",
    "mute on",
    "mute off",
    "channels",
  ],
  ...[
    "input av",
    "input tuner",
    "programme up",
    "tune 175250",
    "system auto",
    "system secam",
    "scan uk",
    "scan uk add",
  ],
  ...[
    "set contrast 100",
    "set brightness 100",
    "set volume 80",
    "set h-phase 0",
    "try v-size 63",
    "set pip on",
    "undo",
    "save",
  ],
  ...[
    "align geometry",
    "align guided",
    "align cut-off",
    "align cut-off",
    "answer",
    "answer",
    "answer 9 1 3 7",
    "align previous",
  ],
  ...[
    "align if-vco 175250",
    "align id-adjust",
    "pattern white",
    "channel delete 1",
    "reset user",
    "channel store",
    "revert",
    "preset save a",
  ],
];

const EVENTS = {
  command: [fc.constantFrom(...COMMANDS), (set, line) => set.serial.send(toAscii(`${CLEAR_LINE}${line}\r`))],
  key: [fc.constantFrom(...REMOTE_KEYS), (set, key) => set.pressRemote(key, 0)],
  nacks: [fc.integer({ min: 1, max: 40 }), (set, count) => set.bus.failNext(count)],
  floatingReads: [fc.integer({ min: 1, max: 20 }), (set, count) => set.bus.floatReads(count)],
  stuckData: [fc.constantFrom(3, 9, 30, Infinity), (set, clocks) => set.bus.stickSda(clocks)],
  release: [fc.constant(null), (set) => set.bus.release()],
  flashover: [fc.constant(null), (set) => set.chip.powered && set.chip.corrupt()],
  restart: [
    fc.constantFrom("power", "crash", "watchdog", "brownout"),
    (set, reason) => set.restartController(reason),
  ],
  fault: [
    fc.tuple(fc.constantFrom(...FAULTS), fc.boolean()),
    (set, [name, active]) => name in set.chassis.pins && set.setFault(name, active),
  ],
  source: [fc.constantFrom(PAL, NTSC, null), (set, signal) => set.connect("av", signal)],
};

const anyEvent = fc.oneof(
  ...Object.entries(EVENTS).map(([kind, [value]]) => ({
    weight: kind === "command" ? 8 : kind === "key" ? 5 : 1,
    arbitrary: fc.record({
      kind: fc.constant(kind),
      value,
      thenMs: fc.constantFrom(1, 7, 30, 120, 600, 2000),
    }),
  })),
);

/** Flashovers come further apart than a refresh; a burst of them outlasts any controller. */
const FLASHOVER_GAP_MS = 600;

/** Once the faults stop, the chip must hold just what a clean start from the same settings gives it. */
function assertRecovers(rig) {
  const { set } = rig;
  set.bus.release();
  for (const name of FAULTS) set.setFault(name, false);
  set.connect("av", PAL);
  set.advance(Math.max(0, set.ir.idleAtMs - set.nowMs) + 2000);
  // Standby closes whatever menu the keys have opened.
  if (set.osd.text().join("").trim()) rig.ask("power off");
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

export function chaos(numRuns, seed) {
  const flashOf = Object.fromEntries(CHIPS.map((chip) => [chip, poweredRig(chip).set.flash.bytes]));
  const run = (chip, setSeed, events) => {
    const rig = makeRig(chip, { seed: setSeed, flash: flashOf[chip].slice() });
    rig.powerUp();
    let flashedAtMs = -Infinity;
    for (const { kind, value, thenMs } of events) {
      if (kind === "flashover" && rig.set.nowMs < flashedAtMs + FLASHOVER_GAP_MS) continue;
      if (kind === "flashover") flashedAtMs = rig.set.nowMs;
      EVENTS[kind][1](rig.set, value);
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

export const XRAY_DEBOUNCE_MS = 100;
/** The debounce, and room for a flash erase that is under way. */
export const XRAY_LIMIT_MS = XRAY_DEBOUNCE_MS + 60;

/** Each starts something long and returns once it is under way. */
export const BUSY_WITH = {
  "a scan": (rig, seed) => begin(rig, "scan europe-west", 300 + 37 * seed),
  "a save that compacts": (rig, seed) => {
    const erases = () => rig.set.flash.eraseCounts.join();
    for (let value = 0, before = erases(); erases() === before; value++) {
      const saving = begin(rig, `set contrast ${value % 100}`, 0);
      if (!rig.set.runUntil(() => erases() !== before, 40)) saving.finish();
    }
    rig.set.advance(seed % 200);
  },
};

export function xrayResponseMs(chip, activity, seed) {
  const rig = poweredRig(chip, { seed });
  const { set } = rig;
  BUSY_WITH[activity](rig, seed);
  assert.ok(set.chip.lineDrive);
  // Time stands still in the firmware's blocking calls, so the input is made to rise at a moment of its own.
  const assertedAtMs = set.nowMs + ((7 * seed) % 50);
  let offAtMs;
  set.pins.wireLevel(set.chassis.pins.xray, () => set.nowMs >= assertedAtMs);
  set.runUntil(() => !set.chip.lineDrive && (offAtMs = set.nowMs), 1000);
  return offAtMs - assertedAtMs;
}

export function flashoverRepairMs(chip, seed) {
  const rig = poweredRig(chip, { seed });
  const { set } = rig;
  set.advance(1000 + 7 * seed);
  if (seed % 2 === 0) BUSY_WITH["a save that compacts"](rig, seed);
  const wanted = set.chip.registers.join();
  const startMs = set.nowMs;
  set.chip.corrupt();
  set.runUntil(() => set.chip.registers.join() === wanted, 2000);
  return set.nowMs - startMs;
}

export function benchSafety() {
  const { failed, numRuns, counterexample, errorInstance } = chaos(10_000, 1);
  if (failed) console.error(JSON.stringify(counterexample), errorInstance);
  const worst = (measure) =>
    Math.max(...CHIPS.flatMap((chip) => seeds(50).map((seed) => measure(chip, seed))));
  const repairMs = worst(flashoverRepairMs);
  return [
    ...HEADING,
    row(
      "Random runs of keys, commands, bus faults, flashovers, restarts and faults",
      `${numRuns} run, ${failed ? "the last" : "none"} failed`,
      "no abuse, error or hang",
      !failed,
    ),
    row(
      "Registers right again after a flashover, half of them during an erase",
      `${repairMs.toFixed(0)} ms at worst`,
      "200 ms",
      repairMs <= 200,
    ),
    ...Object.keys(BUSY_WITH).map((activity) => {
      const takenMs = worst((chip, seed) => xrayResponseMs(chip, activity, seed));
      return row(
        `X-ray input to line drive off, during ${activity}`,
        `${takenMs.toFixed(0)} ms at worst`,
        `${XRAY_LIMIT_MS} ms`,
        takenMs <= XRAY_LIMIT_MS,
      );
    }),
  ];
}
