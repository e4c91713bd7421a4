import type { Settings } from "../settings/settings.js";
import { isObject, isWhole } from "../support/json-reader.js";
import { finishNow, type Work } from "../support/tasks.js";

const MAX_ENTRIES = 12;
const MAX_DETAIL_CHARACTERS = 100;

export interface LogEntry {
  readonly code: string;
  readonly detail: string;
  /** The run hours when it last happened. */
  readonly hours: number;
  readonly count: number;
}

/**
 * `minutes` is the set's whole running time. The others are those in a row: `restarts` after a crash or a hang, `starts`
 * of any cause within a minute of each other, and `retries` of a supply that had seemed steady again.
 */
export type Counter = "trips" | "restarts" | "starts" | "retries" | "minutes";

/**
 * `hot`: the tube may still be. `untried`: the set has not been switched on with this profile. `sagged`: its only trips
 * are of the supply, perhaps as the mains went. `migrated`: the defaults are today's, and not those of release 0.1.0.
 */
export type Flag = "hot" | "untried" | "sagged" | "migrated";

function isEntry(value: unknown): value is LogEntry {
  return (
    isObject(value) &&
    typeof value.code === "string" &&
    typeof value.detail === "string" &&
    isWhole(value.count, 1, Infinity)
  );
}

/** What has gone wrong, newest first. A repeat is counted, so one fault cannot push out the others. */
export class FaultLog {
  readonly #settings: Settings;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  get entries(): LogEntry[] {
    const stored = this.#settings.log.get(["entries"]);
    return Array.isArray(stored) ? stored.filter(isEntry) : [];
  }

  get hours(): number {
    return Math.floor(this.counter("minutes") / 6) / 10;
  }

  counter(name: Counter): number {
    const stored = this.#settings.log.get([name]);
    return isWhole(stored, 0, Infinity) ? stored : 0;
  }

  /** In RAM, until the next `save`. */
  setCounter(name: Counter, value: number): void {
    this.#settings.log.set([name], value || undefined);
  }

  flag(name: Flag): boolean {
    return this.#settings.log.root[name] === true;
  }

  /** In RAM, until the next `save`. */
  setFlag(name: Flag, value: boolean): void {
    this.#settings.log.set([name], value || undefined);
  }

  /** Saves the log if that is a change. */
  keepFlag(name: Flag, value: boolean): void {
    if (value === this.flag(name)) return;
    this.setFlag(name, value);
    this.save();
  }

  /** In RAM, until the next `save`. */
  note(code: string, fullDetail: string, times = 1): void {
    const detail = fullDetail.slice(0, MAX_DETAIL_CHARACTERS);
    const { entries } = this;
    const earlier = entries.find((entry) => entry.code === code && entry.detail === detail);
    const entry = { ...earlier, code, detail, hours: this.hours, count: (earlier?.count ?? 0) + times };
    this.#settings.log.set(
      ["entries"],
      [entry, ...entries.filter((other) => other !== earlier)].slice(0, MAX_ENTRIES),
    );
  }

  record(code: string, detail: string): void {
    this.note(code, detail);
    this.save();
  }

  /** The entries go at once. The work waits for the flash. */
  empty(): Work {
    this.#settings.log.set(["entries"], undefined);
    return this.#settings.save(this.#settings.log);
  }

  /** Blocks if the flash is free: a fault may take the controller's own supply with it. */
  saveAtOnce(): void {
    this.saveBeforeStopping();
    this.save();
  }

  /** For a controller that will have no next turn. */
  saveBeforeStopping(): void {
    // eslint-disable-next-line no-restricted-syntax -- there may be no later turn to yield to
    finishNow(this.#settings.saveAheadOfOthers(this.#settings.log));
  }

  save(): void {
    this.#settings.saveSoon(this.#settings.log);
    this.#settings.saveDueNow();
  }
}
