/** One append-only log in flash. docs/storage.md gives the bytes. */
import type { Crc32 } from "../hardware/crc32.js";
import type { Flash } from "../hardware/ports.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Work } from "../support/tasks.js";

export const STORE_FORMAT = 1;

const SLOT_BYTES = 16;
const CHECKED_BYTES = 12;
const AREA_MAGIC = 0x4c474e4a; // "JNGL"
const ENTRY_MARK = 0x4a;
const COMMIT_KEY = 0;
/** About 3 ms of programming between turns of the event loop. */
const WRITE_CHUNK_BYTES = 1024;
const SLOTS_PER_TURN = 16;

export interface Entry {
  readonly key: number;
  readonly generation: number;
  readonly offset: number;
  readonly length: number;
  readonly crc: number;
}

export function entryBytes(payloadBytes: number): number {
  return SLOT_BYTES + Math.ceil(payloadBytes / SLOT_BYTES) * SLOT_BYTES;
}

/** What an area spends beyond its entries, with one save in it. */
export const AREA_OVERHEAD_BYTES = 2 * SLOT_BYTES;

/** Flash that does not hold what was just written to it: worn, or not as blank as the log implied. */
export class WriteFailure extends Error {}

export class Area {
  /** Of two areas the higher is the newer. Zero without a valid header. */
  sequence = 0;
  format = STORE_FORMAT;
  /** Something in it is torn or corrupt, so nothing more may be appended. */
  damaged = false;
  /** The newest committed entry of each key. */
  readonly entries = new Map<number, Entry>();

  readonly #flash: Flash;
  readonly #crc32: Crc32;
  readonly #start: number;
  readonly #end: number;
  readonly #slot = new Uint8Array(SLOT_BYTES);
  readonly #view = new DataView(this.#slot.buffer);
  readonly #checked = this.#slot.subarray(0, CHECKED_BYTES);
  #pending: Entry[] = [];
  #tail: number;

  constructor(flash: Flash, crc32: Crc32, start: number, sizeBytes: number) {
    this.#crc32 = crc32;
    this.#flash = flash;
    this.#start = start;
    this.#end = start + sizeBytes;
    this.#tail = start + SLOT_BYTES;
    const state = this.readSlot(start);
    if (state === "valid" && this.#view.getUint32(0, true) === AREA_MAGIC) {
      this.format = this.#view.getUint32(4, true);
      this.sequence = this.#view.getUint32(8, true);
    } else {
      this.damaged = state !== "erased";
    }
  }

  /** Reads the log. After damage it tries every slot, so that one bad entry hides no other. */
  *scanInSteps(): Work {
    const view = this.#view;
    for (let offset = this.#start + SLOT_BYTES, slots = 0; offset < this.#end; slots++) {
      if (slots % SLOTS_PER_TURN === 0) yield 0;
      const state = this.readSlot(offset);
      if (state === "erased" && !this.damaged) break;
      const length = view.getUint16(2, true);
      if (state !== "valid" || view.getUint8(1) !== ENTRY_MARK || offset + entryBytes(length) > this.#end) {
        this.damaged = true;
        offset += SLOT_BYTES;
        continue;
      }
      const key = view.getUint8(0);
      if (key === COMMIT_KEY) this.adoptPending();
      else this.notePending(key, view.getUint32(4, true), offset, length, view.getUint32(8, true));
      offset += entryBytes(length);
      this.#tail = offset;
    }
    if (this.#pending.length > 0) this.damaged = true;
    this.#pending = [];
  }

  /** Null if the payload no longer matches its checksum. */
  read(entry: Entry): Uint8Array | null {
    const payload = new Uint8Array(entry.length);
    if (entry.length > 0) this.#flash.read(entry.offset, payload);
    return this.#crc32(payload) === entry.crc ? payload : null;
  }

  /** Whether entries of this many bytes, and their commit, can be appended. */
  hasRoomFor(bytes: number): boolean {
    return this.sequence > 0 && !this.damaged && this.#tail + bytes + SLOT_BYTES <= this.#end;
  }

  /** The header's sector goes first, so that a half-erased area is never taken for a log. */
  *erase(): Work {
    this.sequence = 0;
    this.format = STORE_FORMAT;
    this.damaged = false;
    this.entries.clear();
    this.#pending = [];
    this.#tail = this.#start + SLOT_BYTES;
    for (let offset = this.#start; offset < this.#end; offset += this.#flash.sectorBytes) {
      this.#flash.eraseSector(offset / this.#flash.sectorBytes);
      // Long enough for every other task to have its turn before the next erase.
      yield 4;
    }
  }

  /** The entry counts only once `commit` has followed it. */
  *append(key: number, generation: number, payload: Uint8Array): Work {
    const offset = this.#tail;
    const crc = this.#crc32(payload);
    this.appendHeader(key, payload.length, generation, crc);
    for (let done = 0; done < payload.length; done += WRITE_CHUNK_BYTES) {
      this.write(offset + SLOT_BYTES + done, payload.subarray(done, done + WRITE_CHUNK_BYTES));
      yield 0;
    }
    this.notePending(key, generation, offset, payload.length, crc);
  }

  commit(): void {
    this.appendHeader(COMMIT_KEY, 0, 0, 0);
    this.adoptPending();
  }

  /** Writes the header, last of all, which makes a freshly filled area the current one. */
  seal(sequence: number): void {
    this.#view.setUint32(0, AREA_MAGIC, true);
    this.#view.setUint32(4, STORE_FORMAT, true);
    this.#view.setUint32(8, sequence, true);
    this.writeSlot(this.#start);
    this.sequence = sequence;
  }

  private notePending(
    key: number,
    generation: number,
    headerOffset: number,
    length: number,
    crc: number,
  ): void {
    this.#pending.push({ key, generation, offset: headerOffset + SLOT_BYTES, length, crc });
  }

  private adoptPending(): void {
    for (const entry of this.#pending) {
      if (entry.generation >= (this.entries.get(entry.key)?.generation ?? 0))
        this.entries.set(entry.key, entry);
    }
    this.#pending.length = 0;
  }

  private appendHeader(key: number, length: number, generation: number, crc: number): void {
    this.#view.setUint8(0, key);
    this.#view.setUint8(1, ENTRY_MARK);
    this.#view.setUint16(2, length, true);
    this.#view.setUint32(4, generation, true);
    this.#view.setUint32(8, crc, true);
    this.writeSlot(this.#tail);
    this.#tail += entryBytes(length);
  }

  /** The checksum starts from the slot's offset, so a payload that holds a copy of a header fools nothing. */
  private writeSlot(offset: number): void {
    this.#view.setUint32(CHECKED_BYTES, this.#crc32(this.#checked, offset), true);
    this.write(offset, this.#slot);
  }

  private readSlot(offset: number): "erased" | "valid" | "corrupt" {
    const view = this.#view;
    this.#flash.read(offset, this.#slot);
    if ((view.getInt32(0) & view.getInt32(4) & view.getInt32(8) & view.getInt32(12)) === -1) return "erased";
    return view.getUint32(CHECKED_BYTES, true) === this.#crc32(this.#checked, offset) ? "valid" : "corrupt";
  }

  private write(offset: number, bytes: Uint8Array): void {
    const stored = new Uint8Array(bytes.length);
    this.#flash.write(offset, bytes);
    this.#flash.read(offset, stored);
    if (this.#crc32(stored) === this.#crc32(bytes)) return;
    this.damaged = true;
    throw new WriteFailure();
  }
}

freezeGenerators(Area);
