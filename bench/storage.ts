import { loadStore } from "../junglectl/simulation/store.js";
import type { Records, Store } from "../modules/settings/store.js";
import { finishNow } from "../modules/support/tasks.js";
import { PowerCut, SECTOR_BYTES, SimulatedFlash } from "../simulator/flash.js";
import { Random } from "../simulator/random.js";
import { HEADING, row } from "./report.js";

/** A full set's records, by their numbers and sizes: profile, alignment, user, 250 programmes, learned, log, previous alignment. */
const RECORD_BYTES: Readonly<Record<number, number>> = {
  1: 1100,
  2: 900,
  3: 200,
  4: 8004,
  5: 40,
  6: 600,
  7: 900,
};
const KEYS = Object.keys(RECORD_BYTES).map(Number);
const [USER, PROGRAMMES, LOG] = [3, 4, 6];
/** Each compaction erases a quarter of the 32 sectors for each of the two copies. */
const ERASES_IN_THREE_COMPACTIONS = 48;

function records(keys: readonly number[], version: number): Records {
  const random = new Random(version, "records");
  return new Map(
    keys.map((key) => [key, Uint8Array.from({ length: RECORD_BYTES[key] }, () => random.byte())]),
  );
}

export const save = (store: Store, changes: Records): void => finishNow(store.save(changes));
const contents = (store: Store): string =>
  KEYS.map((key) => Buffer.from(store.read(key) ?? []).toString("latin1")).join();
const erases = (flash: SimulatedFlash): number => flash.eraseCounts.reduce((sum, count) => sum + count);

/** A flash that has seen `saves` small saves, or that is one save short of its third compaction. */
export function usedFlash(saves: number | "full"): Uint8Array {
  const flash = new SimulatedFlash();
  const store = loadStore(flash);
  save(store, records(KEYS, 0));
  let before = flash.bytes;
  for (
    let count = 1;
    saves === "full" ? erases(flash) < ERASES_IN_THREE_COMPACTIONS : count <= saves;
    count++
  ) {
    before = flash.bytes.slice();
    save(store, records([USER], count));
  }
  return saves === "full" ? before : flash.bytes;
}

export const KINDS_OF_SAVE: Readonly<Record<string, () => [before: Uint8Array, changes: Records]>> = {
  "the first save": () => [new SimulatedFlash().bytes, records([1, 6], 1000)],
  "one small record": () => [usedFlash(3), records([USER], 1000)],
  "alignment with its predecessor": () => [usedFlash(3), records([2, 7], 1000)],
  "a whole restore": () => [usedFlash(3), records([1, 2, 3, 4, 7], 1000)],
  "a compaction": () => [usedFlash("full"), records([USER], 1000)],
};

function cut(flash: SimulatedFlash, afterSteps: number, action: () => void): void {
  flash.cutPowerAfter(afterSteps);
  try {
    action();
  } catch (error) {
    if (!(error instanceof PowerCut)) throw error;
  }
  flash.cutPowerAfter(Infinity);
}

/** Cuts the power at every `stride`th step of a save, and again somewhere in the repair that follows. */
export function sweepCuts(kind: string, stride = 1): Record<"cuts" | "old" | "new" | "wrong", number> {
  const [image, changes] = KINDS_OF_SAVE[kind]();
  const whole = new SimulatedFlash(image.slice());
  const before = contents(loadStore(whole));
  save(loadStore(whole), changes);
  const after = contents(loadStore(whole));
  const random = new Random(1, kind);
  const outcomes = { cuts: 0, old: 0, new: 0, wrong: 0 };
  for (let step = 0; step < whole.steps; step += stride) {
    const flash = new SimulatedFlash(image.slice(), step);
    cut(flash, step, () => save(loadStore(flash), changes));
    const found = loadStore(flash);
    const first = contents(found);
    cut(flash, Math.floor(random.next() ** 3 * 14_000), () => save(found, new Map()));
    const recovering = loadStore(flash);
    const second = contents(recovering);
    save(recovering, new Map());
    const repaired = loadStore(flash);
    const steady = second === first && contents(repaired) === first && repaired.health === "sound";
    outcomes.cuts++;
    outcomes[steady && first === before ? "old" : steady && first === after ? "new" : "wrong"]++;
  }
  return outcomes;
}

/** How many sectors, overwritten with noise one at a time, cost a record or are not repaired. */
export function sweepNoise(image: Uint8Array): number {
  const expected = contents(loadStore(new SimulatedFlash(image)));
  const random = new Random(1, "noise");
  let losses = 0;
  for (let offset = 0; offset < image.length; offset += SECTOR_BYTES) {
    const flash = new SimulatedFlash(image.slice());
    for (let index = 0; index < SECTOR_BYTES; index++) flash.bytes[offset + index] = random.byte();
    const store = loadStore(flash);
    const intact = contents(store) === expected;
    save(store, new Map());
    const repaired = loadStore(flash);
    if (!intact || contents(repaired) !== expected || repaired.health !== "sound") losses++;
  }
  return losses;
}

/** 200 saves a day: the user's settings, with the log five times a day and the programme list once a week. */
export function age(days: number): { mostErases: number; bootBytes: number[] } {
  const flash = new SimulatedFlash();
  let store = loadStore(flash);
  save(store, records(KEYS, 0));
  const [user, log, programmes] = [USER, LOG, PROGRAMMES].map((key) => records([key], 1));
  const bootBytes = [];
  for (let day = 0; day < days; day++) {
    for (let count = 0; count < 200; count++)
      save(store, count % 40 === 1 ? log : count === 0 && day % 7 === 0 ? programmes : user);
    const readBefore = flash.bytesRead;
    store = loadStore(flash);
    bootBytes.push(flash.bytesRead - readBefore);
  }
  return { mostErases: Math.max(...flash.eraseCounts), bootBytes };
}

export function benchStorage(): string[] {
  const lines = [...HEADING];
  for (const kind of Object.keys(KINDS_OF_SAVE)) {
    const outcomes = sweepCuts(kind);
    const figure = `${outcomes.cuts} cuts: ${outcomes.old} old, ${outcomes.new} new, ${outcomes.wrong} wrong`;
    lines.push(
      row(
        `A cut at every byte of ${kind}, and a second in recovery`,
        figure,
        "old or new",
        outcomes.wrong === 0,
      ),
    );
  }
  const images = ([1, 50, "full"] as const).map(usedFlash);
  const losses = images.reduce((sum, image) => sum + sweepNoise(image), 0);
  const sectors = images.reduce((sum, image) => sum + image.length / SECTOR_BYTES, 0);
  lines.push(
    row(
      "Each sector overwritten with noise, at three ages of the log",
      `${losses} of ${sectors} lose anything`,
      "none",
      losses === 0,
    ),
  );
  const { mostErases, bootBytes } = age(20 * 365);
  const [firstYear, lastYear] = [bootBytes.slice(0, 365), bootBytes.slice(-365)].map((year) =>
    Math.max(...year),
  );
  lines.push(
    row(
      "20 years of 200 saves a day",
      `${mostErases} erases of the busiest sector`,
      "10,000",
      mostErases <= 10_000,
    ),
    row(
      "Most read at a boot",
      `${firstYear} bytes in the first year, ${lastYear} in the last`,
      "flat",
      lastYear <= 1.02 * firstYear,
    ),
  );
  return lines;
}
