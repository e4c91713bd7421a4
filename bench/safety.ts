import assert from "node:assert/strict";
import { begin, CHIPS, poweredRig } from "../host-tests/support/rig.js";
import type { Rig } from "../junglectl/simulation/rig.js";
import { chaos } from "./chaos.js";
import { HEADING, row, seeds } from "./report.js";

export { chaos };

export const XRAY_DEBOUNCE_MS = 100;
/** The debounce, and room for a flash erase that is under way. */
export const XRAY_LIMIT_MS = XRAY_DEBOUNCE_MS + 60;

/** Each starts something long and returns once it is under way. */
export const BUSY_WITH: Readonly<Record<string, (rig: Rig, seed: number) => void>> = {
  "a scan": (rig, seed) => begin(rig, "scan europe-west", 300 + 37 * seed),
  "a save that compacts": (rig, seed) => {
    const erases = (): string => rig.set.flash.eraseCounts.join();
    for (let value = 0, before = erases(); erases() === before; value++) {
      const saving = begin(rig, `set contrast ${value % 100}`, 0);
      if (!rig.set.runUntil(() => erases() !== before, 40)) saving.finish();
    }
    rig.set.advance(seed % 200);
  },
};

export function xrayResponseMs(chip: string, activity: string, seed: number): number {
  const rig = poweredRig(chip, { seed });
  const { set } = rig;
  BUSY_WITH[activity](rig, seed);
  assert.ok(set.chip.lineDrive);
  // Time stands still in the firmware's blocking calls, so the input is made to rise at a moment of its own.
  const assertedAtMs = set.nowMs + ((7 * seed) % 50);
  set.pins.wireLevel(set.chassis.pins.xray, () => set.nowMs >= assertedAtMs);
  return set.runUntil(() => !set.chip.lineDrive, 1000) ? set.nowMs - assertedAtMs : Infinity;
}

export function flashoverRepairMs(chip: string, seed: number): number {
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

export function benchSafety(): string[] {
  const { failed, numRuns, counterexample, errorInstance } = chaos(10_000, 1);
  if (failed) console.error(JSON.stringify(counterexample), errorInstance);
  const worst = (measure: (chip: string, seed: number) => number): number =>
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
