import { chipInfo } from "../chips/catalogue/processors.js";
import { begin, channels, poweredRig, recordBus } from "../host-tests/support/rig.js";
import { chargedRig, runInRig } from "../host-tests/xs/charged.js";
import type { ScanResult } from "../modules/operations/auto-tune.js";
import type { Station } from "../simulator/signal.js";
import {
  HIGHEST_KHZ,
  LOWEST_KHZ,
  reachableKHz,
  scanErrors,
  scanHostileAerial,
  typicalAerial,
} from "./aerials.js";
import { factorySearch } from "./factory-search.js";
import { CHARGED_RUNS, HEADING, mean, RANDOM_RUNS, row, seeds } from "./report.js";

const TYPICAL_AERIALS = 20;

// The physics of docs/simulator.md, for the floors.
const bandOf = (kHz: number): number => (kHz <= 160_250 ? 0 : kHz <= 442_000 ? 1 : 2);
const lockMs = (fromKHz: number, toKHz: number): number =>
  10 + Math.abs(toKHz - fromKHz) / 10_000 + (bandOf(fromKHz) === bandOf(toKHz) ? 0 : 30);
const syncMs = ({ levelDbuv }: Station): number => 5 + (levelDbuv < 45 ? 40 : 20);
const fieldMs = ({ fieldHz }: Station): number => 1000 / fieldHz;
const AFT_PROBE_MS = 20;
/** How long a place takes to show that it is empty: IF lock where the chip reports it, or else weak sync. */
const EMPTY_MS = { byIfLock: 5, bySync: 45 };

/** With no bus time and every guess right: each place once, and for a station its field rate and two AFT probes. */
function scanFloorSeconds(
  placesKHz: readonly number[],
  emptyMs: number,
  stations: readonly Station[],
): number {
  const locksMs = placesKHz.reduce((sum, kHz, index) => sum + lockMs(placesKHz[index - 1] ?? kHz, kHz), 0);
  const stationsMs = stations.reduce(
    (sum, station) => sum + syncMs(station) + 4 * fieldMs(station) + 2 * AFT_PROBE_MS,
    0,
  );
  return (locksMs + (placesKHz.length - stations.length) * emptyMs + stationsMs) / 1000;
}

function sweepPlacesKHz(stations: readonly Station[]): number[] {
  const places = [];
  for (let kHz = LOWEST_KHZ; kHz <= HIGHEST_KHZ; kHz += 1250) {
    places.push(kHz);
    const station = stations.find(({ pictureKHz }) => pictureKHz >= kHz - 250 && pictureKHz < kHz + 1000);
    if (station) kHz = station.pictureKHz + station.soundKHz;
  }
  return places;
}

function compare(
  chip: string,
  route: string,
): { figure: string; ratio: number; seconds: number; right: boolean } {
  const runs = seeds(TYPICAL_AERIALS).map((seed) => {
    const stations = typicalAerial(seed);
    const rig = runInRig(chip, { stations, seed });
    const { seconds } = rig.ask<ScanResult>(`scan ${route}`);
    const planKHz = reachableKHz("europe-west");
    const floorSeconds = scanFloorSeconds(
      route === "sweep" ? sweepPlacesKHz(stations) : planKHz,
      chipInfo(chip).abilities.reportsIfLock ? EMPTY_MS.byIfLock : EMPTY_MS.bySync,
      stations,
    );
    return {
      seconds,
      floorSeconds,
      factory: factorySearch(chip, stations, seed, route === "sweep" ? undefined : planKHz),
      errors: scanErrors(chip, stations, channels(rig)),
    };
  });
  const seconds = mean(runs.map((run) => run.seconds));
  const factorySeconds = mean(runs.map((run) => run.factory.seconds));
  const slowestSeconds = Math.max(...runs.map((run) => run.seconds));
  const ratio = factorySeconds / seconds;
  const figure =
    `${seconds.toFixed(1)} s (slowest ${slowestSeconds.toFixed(1)}), ${runs.flatMap((run) => run.errors).length} errors; the factory's ${route === "sweep" ? "sweep" : "plan scan"} takes ` +
    `${factorySeconds.toFixed(1)} s, ${ratio.toFixed(2)} times as long, and finds ${mean(runs.map((run) => run.factory.found)).toFixed(1)}; ` +
    `floor ${mean(runs.map((run) => run.floorSeconds)).toFixed(1)} s`;
  return { figure, ratio, seconds, right: runs.every((run) => run.errors.length === 0) };
}

/** From the first write that the request causes, which is the blank, to an unblanked picture in colour. */
export function programmeChanges(seed: number, openRig = poweredRig): { takenMs: number; floorMs: number }[] {
  const stations = typicalAerial(seed).filter(({ colour }) => colour !== "none");
  const rig = openRig("m52779sp", { stations, seed });
  const { set } = rig;
  rig.ask("scan europe-west");
  const bus = recordBus(rig);
  return stations.slice(1).map((station, index) => {
    set.advance(1500);
    bus.length = 0;
    const change = begin(rig, `programme ${index + 2}`, 0);
    set.runUntil(() => set.chip.blanked, 100);
    set.runUntil(() => !set.chip.blanked && set.chip.showsColour, 2000);
    const startMs = bus.find(({ bytes, read }) => !read && bytes[0] === 0x0b && bytes[1] & 0x40)!.startMs;
    const takenMs = set.nowMs - startMs;
    change.finish();
    return {
      takenMs,
      floorMs:
        lockMs(stations[index].pictureKHz, station.pictureKHz) + syncMs(station) + 2 * fieldMs(station),
    };
  });
}

function judge(runs: readonly { stations: number; errors: string[] }[]): {
  errors: string[];
  figure: string;
} {
  const errors = runs.flatMap((run) => run.errors);
  const stations = runs.reduce((sum, run) => sum + run.stations, 0);
  return { errors, figure: `${errors.length} errors in ${stations} stations` };
}

export function benchTuning(): string[] {
  const plan = compare("m52779sp", "europe-west");
  const sweep = compare("m52779sp", "sweep");
  const ifLockSweep = compare("la76850", "sweep");
  const changes = seeds(TYPICAL_AERIALS).flatMap((seed) => programmeChanges(seed, runInRig));
  const worst = Math.max(...changes.map(({ takenMs, floorMs }) => takenMs / floorMs));
  const [takenMs, floorMs] = (["takenMs", "floorMs"] as const).map((name) =>
    mean(changes.map((change) => change[name])).toFixed(0),
  );
  const lines = [
    ...HEADING,
    row("Plan scan, M52779SP", plan.figure, "12.5 s", plan.right && plan.seconds <= 12.5),
    row("Sweep, M52779SP", sweep.figure, "1.3 times faster", sweep.right && sweep.ratio >= 1.3),
    row(
      "Sweep, LA76850",
      ifLockSweep.figure,
      "2.5 times faster",
      ifLockSweep.right && ifLockSweep.ratio >= 2.5,
    ),
    row(
      "Programme change to colour",
      `${takenMs} ms, floor ${floorMs} ms; worst ${worst.toFixed(2)} times its floor`,
      "1.15 times the floor",
      worst <= 1.15,
    ),
  ];
  for (const [slowdown, stepUs] of [
    [1, 0],
    [2, 0],
    [4, 0],
    [1, 1],
    [4, 1],
    [1, 3],
    [4, 3],
  ]) {
    const count = stepUs ? CHARGED_RUNS : RANDOM_RUNS;
    const openRig: typeof poweredRig = stepUs
      ? (chip, options) => chargedRig(chip, { ...options, stepUs })
      : poweredRig;
    const { errors, figure } = judge(
      seeds(count).map((seed) => scanHostileAerial(seed, slowdown, false, openRig)),
    );
    for (const error of errors) console.error(error);
    const script = stepUs ? `${stepUs} µs a step` : "script free";
    lines.push(
      row(
        `${count} random aerials, delays × ${slowdown}, ${script}`,
        figure,
        "no error",
        errors.length === 0,
      ),
    );
  }
  const crowded = judge(seeds(RANDOM_RUNS).map((seed) => scanHostileAerial(seed, 1, true)));
  lines.push(row(`${RANDOM_RUNS} with sound systems too wide for their channels`, crowded.figure));
  return lines;
}
