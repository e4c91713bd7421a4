import { CHIPS, poweredRig } from "../host-tests/support/rig.js";
import { chaos } from "./chaos.js";
import { benchCollapse } from "./collapse.js";
import { benchGuard, saveUntilErase } from "./guard.js";
import { HEADING, row, seeds } from "./report.js";

export { chaos };

export function flashoverRepairMs(chip: string, seed: number): number {
  const rig = poweredRig(chip, { seed });
  const { set } = rig;
  set.advance(1000 + 7 * seed);
  if (seed % 2 === 0) {
    saveUntilErase(rig);
    set.advance(seed % 200);
  }
  const wanted = set.chip.registers.join();
  const startMs = set.nowMs;
  set.chip.corrupt();
  set.runUntil(() => set.chip.registers.join() === wanted, 2000);
  return set.nowMs - startMs;
}

export function benchSafety(): string[] {
  // In batches, so that one which fails can be run again by itself.
  const batches = seeds(10).map((seed) => chaos(1000, seed));
  const failures = batches.filter(({ failed }) => failed);
  for (const { seed, counterexample, errorInstance } of failures) {
    console.error(seed, JSON.stringify(counterexample), errorInstance);
  }
  const numRuns = batches.reduce((sum, batch) => sum + batch.numRuns, 0);
  const worst = (measure: (chip: string, seed: number) => number): number =>
    Math.max(...CHIPS.flatMap((chip) => seeds(50).map((seed) => measure(chip, seed))));
  const repairMs = worst(flashoverRepairMs);
  return [
    ...HEADING,
    row(
      "Random runs of keys, commands, imports, raw writes, bus faults, flashovers, steady and pulsing faults, hangs, crashes and restarts",
      `${numRuns} run, ${failures.length || "none"} failed`,
      "no abuse, error or hang",
      failures.length === 0,
    ),
    row(
      "Registers right again after a flashover, half of them during an erase",
      `${repairMs.toFixed(0)} ms at worst`,
      "200 ms",
      repairMs <= 200,
    ),
    ...benchGuard(),
    ...benchCollapse(),
  ];
}
