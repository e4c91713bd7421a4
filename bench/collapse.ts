/** The watch on the vertical ramp: how soon it trips, and that it never does on a sound set. */
import assert from "node:assert/strict";
import { assertUnharmed, begin, NTSC, PAL, poweredRig } from "../host-tests/support/rig.js";
import type { Rig } from "../junglectl/simulation/rig.js";
import { Refusal } from "../modules/support/refusal.js";
import { Random } from "../simulator/random.js";
import { timeOf } from "./guard.js";
import { row, seeds } from "./report.js";

export const YOKE_CHIPS = ["m52779sp", "la76850", "tda8376", "tda8366"];
export const COLLAPSE_LIMIT_MS = 1500;
const HOUR_MS = 3_600_000;

const chassis = (seed: number): Rig => poweredRig(YOKE_CHIPS[seed % YOKE_CHIPS.length], { seed });

/** Of every three chassis one is watching, one scanning and one aligning. */
export function collapseResponseMs(seed: number): number {
  const rig = chassis(seed);
  const { set } = rig;
  begin(
    rig,
    ["tune 175250", "scan europe-west", "align geometry"][seed % 3],
    new Random(seed, "collapse").between(0, 900),
  );
  const failedAtMs = set.nowMs;
  set.setFault("verticalFailure", true);
  const off = timeOf(set, () => !set.supplyOn);
  set.advance(3000);
  assertUnharmed(rig);
  return off.atMs - failedAtMs;
}

/** Uses a sound set hard. Returns how long it ran, and whether it tripped. */
export function useSoundSet(seed: number, forMs: number): { ranMs: number; tripped: boolean } {
  const rig = chassis(seed);
  const { set } = rig;
  const random = new Random(seed, "use");
  const pick = <Value>(values: readonly Value[]): Value => values[Math.floor(random.next() * values.length)];
  const { rows } = rig.list<{ name: string; min: number; max: number }>("controls");
  const { min, max } = rows.find(({ name }) => name === "v-size")!;
  const doings = [
    () => rig.ask(`input ${pick(["av", "tuner"])}`),
    () => rig.ask(`programme ${pick(["up", "down"])}`),
    () => rig.ask(`tune ${pick([175_250, 600_000])}`),
    () => set.connect("av", pick([PAL, NTSC, null])),
    () => rig.ask(`scan ${pick(["uk", "europe-west"])}`),
    () => rig.ask("align geometry"),
    () => rig.ask(`set v-size ${pick([min, max])}`),
  ];
  const startMs = set.nowMs;
  const off = timeOf(set, () => !set.supplyOn);
  rig.ask("set no-signal-minutes 0");
  rig.ask("scan europe-west");
  while (set.nowMs < startMs + forMs && off.atMs === Infinity) {
    try {
      pick(doings)();
    } catch (error) {
      // A scan of a plan with no stations leaves no programme, and some sizes cannot be aligned.
      if (!(error instanceof Refusal)) throw error;
    }
    set.advance(pick([30, 400, 3000, 20_000]));
  }
  assert.deepEqual(set.crashes, []);
  return { ranMs: set.nowMs - startMs, tripped: off.atMs < Infinity };
}

export function benchCollapse(): string[] {
  const all = seeds(100);
  const worstMs = Math.max(...all.map(collapseResponseMs));
  const runs = all.map((seed) => useSoundSet(seed, (24 * HOUR_MS) / all.length));
  const hours = runs.reduce((sum, { ranMs }) => sum + ranMs, 0) / HOUR_MS;
  const trips = runs.filter(({ tripped }) => tripped).length;
  return [
    row(
      `A flat ramp to supply off, on ${all.length} chassis`,
      `${worstMs.toFixed(0)} ms at worst`,
      `${COLLAPSE_LIMIT_MS} ms`,
      worstMs <= COLLAPSE_LIMIT_MS,
    ),
    row(
      `False trips in source changes, lost sync, scans and alignments, shared among ${all.length} chassis`,
      `${trips} in ${hours.toFixed(1)} hours`,
      "none in 24 hours",
      trips === 0 && hours >= 24,
    ),
  ];
}
