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
  let failures = 0;
  const tell = (error: unknown, run: unknown): void => {
    failures++;
    console.error(JSON.stringify(run), error);
  };
  // In batches, so that one can be run again by itself.
  const numRuns = seeds(10).reduce((sum, seed) => sum + chaos(1000, seed, tell).numRuns, 0);
  const worst = (measure: (chip: string, seed: number) => number): number =>
    Math.max(...CHIPS.flatMap((chip) => seeds(50).map((seed) => measure(chip, seed))));
  const repairMs = worst(flashoverRepairMs);
  return [
    ...HEADING,
    row(
      "Random runs of keys, commands, imports, raw writes, bus faults, flashovers, steady and pulsing faults, hangs, crashes and restarts",
      `${numRuns} run, ${failures || "none"} failed`,
      "no abuse, error or hang",
      failures === 0,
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
