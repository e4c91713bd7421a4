// Prints where the script's time goes: `npx tsx bench/profile.ts [ACTIVITY] [CHIP]`.
import { runInRig } from "../host-tests/xs/charged.js";
import type { Rig } from "../junglectl/simulation/rig.js";
import { typicalAerial } from "./aerials.js";

const TOP_FUNCTIONS = 24;

type Step = (rig: Rig) => unknown;

const settleAfter =
  (...lines: string[]): Step =>
  (rig) => {
    for (const line of lines) rig.ask(line);
    rig.set.advance(8000);
  };
const rest: Step = (rig) => rig.set.advance(10_000);

/** What comes before, and what is profiled. */
const ACTIVITIES: Readonly<Record<string, readonly [Step, Step]>> = {
  watching: [settleAfter("scan europe-west"), rest],
  standby: [settleAfter("power off"), rest],
  scan: [settleAfter(), (rig) => rig.ask("scan europe-west")],
  programme: [settleAfter("scan europe-west"), (rig) => rig.ask("programme 2")],
  key: [settleAfter(), (rig) => (rig.set.pressRemote("picture"), rig.set.advance(200))],
  menu: [settleAfter("scan europe-west"), (rig) => rig.ask("key menu ok down down right right back back")],
  geometry: [settleAfter(), (rig) => rig.ask("align geometry")],
};

const [activity = "watching", chip = "m52779sp"] = process.argv.slice(2);
if (!Object.hasOwn(ACTIVITIES, activity)) {
  console.error(`There is no activity "${activity}"; use ${Object.keys(ACTIVITIES).join(", ")}.`);
  process.exit(2);
}

const stepsByFunction: Record<string, number> = {};
const calls: Record<string, number> = {};
const totals = { turns: 0, steps: 0, busyMs: 0 };
let nowMs = (): number => 0;
const watcher = {
  aroundTurn(_id: number, run: () => { steps: number; hiddenSteps: number }): void {
    const startMs = nowMs();
    const { steps, hiddenSteps } = run();
    totals.turns++;
    totals.steps += steps + hiddenSteps;
    totals.busyMs += nowMs() - startMs;
  },
  aroundCall(name: string, _args: unknown, run: () => number): number {
    calls[name] = (calls[name] ?? 0) + 1;
    return run();
  },
};
const rig: Rig = runInRig(chip, { stations: typicalAerial(1), stepsByFunction, watcher });
nowMs = () => rig.set.nowMs;
const [prepare, act] = ACTIVITIES[activity];
prepare(rig);
for (const counts of [stepsByFunction, calls, totals] as Record<string, number>[]) {
  for (const name in counts) counts[name] = 0;
}
const startMs = rig.set.nowMs;
act(rig);
const seconds = (rig.set.nowMs - startMs) / 1000;

function print(title: string, counts: Record<string, number>): void {
  const busiest = Object.entries(counts).sort(([, left], [, right]) => right - left);
  console.log(`\n${title}`);
  for (const [name, count] of busiest.slice(0, TOP_FUNCTIONS)) {
    if (count > 0) console.log(`${(count / seconds).toFixed(0).padStart(8)}  ${name}`);
  }
}

console.log(
  `${activity}, ${chip}: ${seconds.toFixed(2)} s at a load of ${(totals.busyMs / seconds / 10).toFixed(1)}%`,
);
print("Each second", { steps: totals.steps, turns: totals.turns });
print("Steps a second, by function", stepsByFunction);
print("Calls into the SDK a second", calls);
