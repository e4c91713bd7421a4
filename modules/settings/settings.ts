import type { Crc32 } from "../hardware/crc32.js";
import type { Flash, Timer } from "../hardware/ports.js";
import { deepFreeze, freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Scheduler, Work } from "../support/tasks.js";
import { toJson } from "../support/text.js";
import { Document, type Saveable } from "./document.js";
import { Store, type StoreHealth } from "./store.js";

/** Record numbers are part of the flash format: never reuse one. */
export const RECORD = deepFreeze({
  board: 1,
  alignment: 2,
  user: 3,
  programmes: 4,
  learned: 5,
  log: 6,
  previousAlignment: 7,
  remote: 8,
});

/** Longer than a key's repeat, so that holding a key makes one save. */
const SAVE_DELAY_MS = 1000;

/** The parts of the alignment record that belong to the owner's sources. Saving them does not displace the previous alignment. */
export const SOURCE_PARTS = deepFreeze(["offsets", "presets", "recall"]);

function* setsOwnAlignment(record: Uint8Array): Work<string> {
  yield 0;
  const document = new Document(RECORD.alignment);
  document.decode(record);
  for (const chip of Object.keys(document.root)) {
    for (const part of SOURCE_PARTS) document.set([chip, part], undefined);
    if (toJson(document.root[chip]) === "{}") document.set([chip], undefined);
  }
  return toJson(document.root);
}

/** Everything that the set remembers, and when it is written. */
export class Settings {
  readonly board = new Document(RECORD.board);
  readonly alignment = new Document(RECORD.alignment);
  readonly user = new Document(RECORD.user);
  readonly learned = new Document(RECORD.learned);
  readonly log = new Document(RECORD.log);
  readonly remote = new Document(RECORD.remote);

  readonly #store: Store;
  readonly #scheduler: Scheduler;
  readonly #onFailure: (refusal: Refusal) => void;
  readonly #timer: Timer;
  readonly #due = new Set<Saveable>();
  /** The newest bytes of each record that is on its way to flash. */
  readonly #waiting = new Map<number, Uint8Array>();
  #queued = 0;
  #finished = 0;
  /** The store is being loaded or written. */
  #busy = true;
  #holds = 0;

  /** `onFailure` hears of a save that nobody was waiting for. `load` must run before any use. */
  constructor(flash: Flash, scheduler: Scheduler, onFailure: (refusal: Refusal) => void, crc32?: Crc32) {
    this.#store = new Store(flash, crc32);
    this.#scheduler = scheduler;
    this.#onFailure = onFailure;
    this.#timer = scheduler.clock.createTimer(() => scheduler.guard(() => this.saveDueNow()));
  }

  /** `others` are the records that are not JSON, which their owners keep. */
  *load(...others: Saveable[]): Work {
    const { board, alignment, user, learned, log, remote } = this;
    yield* this.#store.load();
    for (const record of [board, alignment, user, ...others, learned, log, remote]) {
      yield 0;
      this.revert(record);
    }
    this.#busy = false;
  }

  get health(): StoreHealth {
    return this.#store.health;
  }

  get lostKeys(): readonly number[] {
    return this.#store.lostKeys;
  }

  /** The alignment has no good copy, and the one before it stands in. */
  get usesPreviousAlignment(): boolean {
    return !this.has(RECORD.alignment) && Boolean(this.read(RECORD.alignment)?.length);
  }

  get saving(): boolean {
    return this.#finished < this.#queued;
  }

  /** Drops the changes made to a record since it was saved. */
  revert(record: Saveable): void {
    record.decode(this.#waiting.get(record.key)?.slice() ?? this.read(record.key));
  }

  /** A copy of a JSON record as it is in flash. */
  stored(key: number): Document {
    const document = new Document(key);
    this.revert(document);
    return document;
  }

  has(key: number): boolean {
    return this.#store.read(key) !== null;
  }

  /** Saves a record once it has been left alone for a moment. */
  saveSoon(record: Saveable): void {
    this.#due.add(record);
    this.#timer.start(SAVE_DELAY_MS);
  }

  saveDueNow(): void {
    this.#timer.stop();
    if (this.#due.size > 0) this.enqueue([...this.#due], this.#onFailure);
    this.#due.clear();
  }

  /** For a command that did as a key does: what waits to be saved is in flash when this ends. */
  *flush(): Work {
    this.saveDueNow();
    while (this.saving) yield 2;
  }

  /** Saves the records as one. If that fails they go back to what is stored. Cancelling stops only the wait. */
  *save(...records: Saveable[]): Work {
    let failure: Refusal | undefined;
    const ticket = this.enqueue(records, (refusal) => {
      failure = refusal;
      for (const record of records) this.revert(record);
    });
    while (this.#finished <= ticket) yield 2;
    if (failure) throw failure;
  }

  /** Runs `work` once the save under way has ended, and holds back any other until it is done. */
  *withFlashIdle<Result>(work: Work<Result>): Work<Result> {
    this.#holds++;
    try {
      while (this.#busy) yield 2;
      return yield* work;
    } finally {
      this.#holds--;
    }
  }

  /** Rewrites whatever is damaged or missing in either copy. */
  repair(): void {
    this.enqueue([], this.#onFailure);
  }

  /**
   * For a controller that may be about to stop, or is still starting: it needs no other task. It must not be
   * cancelled, and does nothing while another save is writing, or if it cannot save.
   */
  *saveAheadOfOthers(record: Saveable): Work {
    if (this.#busy) return;
    this.#busy = true;
    try {
      yield* this.#store.save(new Map([[record.key, record.encode()]]));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    } finally {
      this.#busy = false;
    }
  }

  /** Defaults would suit the tube far worse than the alignment before last. */
  private read(key: number): Uint8Array | null {
    const store = this.#store;
    return store.read(key) ?? (key === RECORD.alignment ? store.read(RECORD.previousAlignment) : null);
  }

  /** The bytes are taken now, so later edits cannot mix into this save. */
  private enqueue(records: readonly Saveable[], refused: (refusal: Refusal) => void): number {
    const ticket = this.#queued++;
    const payloads = new Map(records.map((record) => [record.key, record.encode()]));
    for (const [key, payload] of payloads) this.#waiting.set(key, payload);
    this.#scheduler.spawn(this.write(ticket, payloads), { done: () => {}, refused });
    return ticket;
  }

  private *write(ticket: number, payloads: Map<number, Uint8Array>): Work {
    while (this.#finished < ticket || this.#holds > 0 || this.#busy) yield 2;
    this.#busy = true;
    const taken = new Map(payloads);
    try {
      const isRepair = payloads.size === 0;
      for (const [key, payload] of payloads) if (this.#store.holds(key, payload)) payloads.delete(key);
      const alignment = payloads.get(RECORD.alignment);
      const outgoing = alignment && (this.read(RECORD.alignment) ?? new Uint8Array(0));
      if (outgoing && (yield* setsOwnAlignment(outgoing)) !== (yield* setsOwnAlignment(alignment))) {
        payloads.set(RECORD.previousAlignment, outgoing);
      }
      if (alignment || payloads.size > 1) yield 0;
      if (isRepair || payloads.size > 0) yield* this.#store.save(payloads);
    } finally {
      this.#busy = false;
      for (const [key, payload] of taken) if (this.#waiting.get(key) === payload) this.#waiting.delete(key);
      this.#finished++;
    }
  }
}

freezeGenerators(setsOwnAlignment, Settings);
