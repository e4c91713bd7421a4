import { type Crc32, crc32 as scriptCrc32 } from "../hardware/crc32.js";
import type { Flash } from "../hardware/ports.js";
import { freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { Area, AREA_OVERHEAD_BYTES, entryBytes, STORE_FORMAT, WriteFailure } from "./area.js";

export type Records = ReadonlyMap<number, Uint8Array>;

/**
 * `repairable`: one copy is torn, damaged or behind. `lost`: some record has no good copy.
 * `ruined`: the flash is not blank, yet holds no store. `newer`: a later format, which is left untouched.
 */
export type StoreHealth = "sound" | "blank" | "repairable" | "lost" | "ruined" | "newer";

/** Two areas that take turns: one is appended to, the other is the target of the next compaction. */
interface Mirror {
  current: Area;
  spare: Area;
}

/** Numbered records, each kept in both halves of the partition. A save is atomic across its records. */
export class Store {
  readonly #mirrors: readonly Mirror[];
  readonly #crc32: Crc32;
  readonly #areaBytes: number;
  #generation = 0;
  #health: StoreHealth = "blank";
  #lostKeys: readonly number[] | undefined;

  /** Nothing else may be called until `load` has run. */
  constructor(flash: Flash, crc32: Crc32 = scriptCrc32) {
    this.#crc32 = crc32;
    const areaBytes = flash.sizeBytes / 4;
    this.#areaBytes = areaBytes;
    this.#mirrors = [0, 2].map((index) => {
      const first = new Area(flash, crc32, index * areaBytes, areaBytes);
      const second = new Area(flash, crc32, (index + 1) * areaBytes, areaBytes);
      return first.sequence > second.sequence
        ? { current: first, spare: second }
        : { current: second, spare: first };
    });
  }

  /** As found at boot. */
  get health(): StoreHealth {
    return this.#health;
  }

  /** The records that had no good copy at boot. */
  get lostKeys(): readonly number[] {
    return this.#lostKeys ?? [];
  }

  *load(): Work {
    this.#health = yield* this.examine();
  }

  read(key: number): Uint8Array | null {
    const generation = this.newestGeneration(key);
    for (const { current } of this.#mirrors) {
      const entry = current.entries.get(key);
      const payload = entry?.generation === generation ? current.read(entry) : null;
      if (payload) return payload;
    }
    return null;
  }

  /** Whether this is what the record holds already. An absent record counts as empty. */
  holds(key: number, payload: Uint8Array): boolean {
    const stored = this.read(key) ?? new Uint8Array(0);
    return stored.length === payload.length && this.#crc32(stored) === this.#crc32(payload);
  }

  /** Also brings each mirror up to date, so saving nothing repairs. Run one at a time and never cancel it. */
  *save(records: Records): Work {
    if (this.health === "newer")
      throw new Refusal("the settings were written by a newer firmware; update it");
    const allKeys = [...new Set([...this.keys(), ...records.keys()])];
    if (this.bytesFor(allKeys, records) + AREA_OVERHEAD_BYTES > this.#areaBytes) {
      throw new Refusal("the settings partition is full");
    }
    const generation = ++this.#generation;
    let written = false;
    for (const mirror of this.#mirrors) {
      // After a failed append the mirror counts as damaged, so the second try compacts.
      const succeeded: boolean =
        (yield* this.saveTo(mirror, allKeys, records, generation)) ||
        (yield* this.saveTo(mirror, allKeys, records, generation));
      written ||= succeeded;
    }
    if (!written) throw new Refusal("the flash does not keep what is written to it; it is worn out");
  }

  private *examine(): Work<StoreHealth> {
    const areas = this.#mirrors.map((mirror) => mirror.current);
    if (areas.some((area) => area.format > STORE_FORMAT)) return "newer";
    if (areas.every((area) => area.sequence === 0)) {
      return this.#mirrors.some(({ current, spare }) => current.damaged || spare.damaged)
        ? "ruined"
        : "blank";
    }
    const seenGenerations = new Map<number, number>();
    for (const area of areas.filter(({ sequence }) => sequence > 0)) {
      yield* area.scanInSteps();
      yield 0;
      for (const entry of [...area.entries.values()]) {
        this.#generation = Math.max(this.#generation, entry.generation);
        seenGenerations.set(entry.key, Math.max(entry.generation, seenGenerations.get(entry.key) ?? 0));
        if (area.read(entry)) continue;
        area.entries.delete(entry.key);
        area.damaged = true;
      }
    }
    yield 0;
    const lostKeys = [...seenGenerations.keys()].filter((key) => this.newestGeneration(key) === 0);
    if (lostKeys.length > 0) this.#lostKeys = lostKeys;
    if (this.#lostKeys) return "lost";
    const isSound = (area: Area): boolean =>
      !area.damaged && !this.keys().some((key) => this.isBehind(area, key));
    return areas.every(isSound) ? "sound" : "repairable";
  }

  private keys(): number[] {
    return [...new Set(this.#mirrors.flatMap(({ current }) => [...current.entries.keys()]))];
  }

  private newestGeneration(key: number): number {
    return this.greatest(key, "generation");
  }

  /** Of a record's two copies. */
  private greatest(key: number, fact: "generation" | "length"): number {
    const mirrors = this.#mirrors;
    return Math.max(
      mirrors[0].current.entries.get(key)?.[fact] ?? 0,
      mirrors[1].current.entries.get(key)?.[fact] ?? 0,
    );
  }

  private isBehind(area: Area, key: number): boolean {
    return (area.entries.get(key)?.generation ?? 0) < this.newestGeneration(key);
  }

  private bytesFor(keys: readonly number[], records: Records): number {
    return keys.reduce(
      (sum, key) => sum + entryBytes(records.get(key)?.length ?? this.greatest(key, "length")),
      0,
    );
  }

  private *saveTo(
    mirror: Mirror,
    allKeys: readonly number[],
    records: Records,
    generation: number,
  ): Work<boolean> {
    const { current, spare } = mirror;
    const dueKeys = allKeys.filter((key) => records.has(key) || this.isBehind(current, key));
    try {
      if (current.hasRoomFor(this.bytesFor(dueKeys, records))) {
        if (dueKeys.length > 0) yield* this.fill(current, dueKeys, records, generation);
        return true;
      }
      yield* spare.erase();
      yield* this.fill(spare, allKeys, records, generation);
      spare.seal(current.sequence + 1);
      mirror.current = spare;
      mirror.spare = current;
      current.entries.clear();
      return true;
    } catch (error) {
      if (error instanceof WriteFailure) return false;
      throw error;
    }
  }

  private *fill(area: Area, keys: readonly number[], records: Records, generation: number): Work {
    for (const key of keys) {
      const payload = records.get(key) ?? this.read(key);
      if (payload)
        yield* area.append(key, records.has(key) ? generation : this.newestGeneration(key), payload);
    }
    area.commit();
  }
}

freezeGenerators(Store);
