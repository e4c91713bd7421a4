import {
  type Colour,
  COLOUR_SYSTEMS,
  FIELD_RATES_HZ,
  type FieldHz,
  type Modulation,
  MODULATIONS,
  SOUND_OFFSETS_KHZ,
  type SoundKHz,
} from "../../chips/signal.js";
import type { Saveable } from "../settings/document.js";
import { deepFreeze } from "../support/freeze.js";
import { encodeName, MAX_NAME_BYTES } from "../support/names.js";
import { Refusal } from "../support/refusal.js";
import { fromUtf8 } from "../support/text.js";

export const MAX_PROGRAMMES = 250;
export const MAX_FINE_KHZ = 1000;

/** Null is "the board cannot tell". */
export interface Programme {
  readonly name: string;
  readonly pictureKHz: number;
  readonly colour: Colour | null;
  readonly fieldHz: FieldHz | null;
  readonly soundKHz: SoundKHz | null;
  /** Added to the carrier. Any value but zero turns AFC off. */
  readonly fineKHz: number;
  readonly skip: boolean;
  /** `colour` is the owner's choice and is not detected. */
  readonly forced: boolean;
  /** Absent or null where it follows the whole set's. */
  readonly modulation?: Modulation | null;
}

/** A stored code is a place in its list, counted from 1; these orders are part of the flash format. */
const COLOURS: readonly Colour[] = deepFreeze(["none", ...COLOUR_SYSTEMS]);
const AT = deepFreeze({ pictureKHz: 0, fineKHz: 4, colour: 6, fieldHz: 7, soundKHz: 8, flags: 9, name: 11 });
const FLAG = deepFreeze({ skip: 1, forced: 2, negative: 4, positive: 8 });
const HEADER_BYTES = 4;
const ENTRY_BYTES = 32;

/** The programme list, numbered from 1. It stays packed as in flash: as objects it would fill the heap. */
export class Programmes implements Saveable {
  readonly key: number;
  #bytes: Uint8Array = new Uint8Array(0);
  /** A newer firmware may have made entries longer; the rest of each is carried along. */
  #entryBytes = ENTRY_BYTES;
  #count = 0;

  constructor(key: number) {
    this.key = key;
  }

  get count(): number {
    return this.#count;
  }

  get(number: number): Programme {
    const entry = this.entry(number);
    const view = new DataView(entry.buffer, entry.byteOffset);
    const nameBytes = entry.subarray(AT.name + 1, AT.name + 1 + Math.min(entry[AT.name], MAX_NAME_BYTES));
    const fineKHz = view.getInt16(AT.fineKHz, true);
    const modulation = MODULATIONS[((entry[AT.flags] >> 2) & 3) - 1];
    return {
      name: fromUtf8(nameBytes) ?? "?",
      pictureKHz: view.getUint32(AT.pictureKHz, true),
      colour: COLOURS[entry[AT.colour] - 1] ?? null,
      fieldHz: FIELD_RATES_HZ[entry[AT.fieldHz] - 1] ?? null,
      soundKHz: SOUND_OFFSETS_KHZ[entry[AT.soundKHz] - 1] ?? null,
      fineKHz: Math.abs(fineKHz) <= MAX_FINE_KHZ ? fineKHz : 0,
      skip: (entry[AT.flags] & FLAG.skip) !== 0,
      forced: (entry[AT.flags] & FLAG.forced) !== 0,
      ...(modulation && { modulation }),
    };
  }

  update(number: number, changes: Partial<Programme>): void {
    const { name, pictureKHz, fineKHz, colour, fieldHz, soundKHz, skip, forced, modulation } = changes;
    const nameBytes = name === undefined ? undefined : encodeName(name);
    const entry = this.entry(number);
    const view = new DataView(entry.buffer, entry.byteOffset);
    const setFlag = (flag: number, on: boolean | undefined): void => {
      if (on !== undefined) entry[AT.flags] = on ? entry[AT.flags] | flag : entry[AT.flags] & ~flag;
    };
    if (pictureKHz !== undefined) view.setUint32(AT.pictureKHz, pictureKHz, true);
    if (fineKHz !== undefined) view.setInt16(AT.fineKHz, fineKHz, true);
    if (colour !== undefined) entry[AT.colour] = COLOURS.indexOf(colour!) + 1;
    if (fieldHz !== undefined) entry[AT.fieldHz] = FIELD_RATES_HZ.indexOf(fieldHz!) + 1;
    if (soundKHz !== undefined) entry[AT.soundKHz] = SOUND_OFFSETS_KHZ.indexOf(soundKHz!) + 1;
    setFlag(FLAG.skip, skip);
    setFlag(FLAG.forced, forced);
    if (modulation !== undefined) for (const each of MODULATIONS) setFlag(FLAG[each], modulation === each);
    if (nameBytes) {
      entry.fill(0, AT.name, ENTRY_BYTES).set(nameBytes, AT.name + 1);
      entry[AT.name] = nameBytes.length;
    }
  }

  /** Returns the new programme's number. */
  add(programme: Partial<Programme> & Pick<Programme, "name" | "pictureKHz">): number {
    if (this.#count >= MAX_PROGRAMMES)
      throw new Refusal(`the list is full: it holds ${MAX_PROGRAMMES} programmes`);
    encodeName(programme.name);
    if (this.offset(this.#count + 2) > this.#bytes.length) {
      // Once and for all: growing by degrees would hold two long lists at each step.
      const grown = new Uint8Array(this.offset(MAX_PROGRAMMES + 1));
      grown.set(this.#bytes);
      this.#bytes = grown;
    }
    this.entry(++this.#count).fill(0);
    this.update(this.#count, programme);
    return this.#count;
  }

  /** The programmes between the two places shift by one. */
  move(from: number, to: number): void {
    const moved = this.entry(from).slice();
    const target = this.entry(to);
    if (from < to) this.#bytes.copyWithin(this.offset(from), this.offset(from + 1), this.offset(to + 1));
    else this.#bytes.copyWithin(this.offset(to + 1), this.offset(to), this.offset(from));
    target.set(moved);
  }

  remove(number: number): void {
    this.move(number, this.#count);
    this.#count--;
  }

  /** The first programme whose carrier is this close, or 0. */
  near(pictureKHz: number, withinKHz: number): number {
    const view = new DataView(this.#bytes.buffer, this.#bytes.byteOffset);
    const stride = this.#entryBytes;
    const end = this.offset(this.#count + 1);
    for (let offset = HEADER_BYTES + AT.pictureKHz; offset < end; offset += stride) {
      const apartKHz = view.getUint32(offset, true) - pictureKHz;
      if (apartKHz <= withinKHz && apartKHz >= -withinKHz)
        return Math.floor((offset - HEADER_BYTES) / stride) + 1;
    }
    return 0;
  }

  /** Gives up the room that `add` keeps for more. */
  trim(): void {
    this.decode(this.encode());
  }

  copy(): Programmes {
    const copy = new Programmes(this.key);
    copy.decode(this.encode());
    return copy;
  }

  /** No bytes for an empty list, so that an unused record costs no write. */
  encode(): Uint8Array {
    if (this.#count === 0) return new Uint8Array(0);
    this.#bytes[0] = this.#entryBytes;
    const { buffer, byteOffset } = this.#bytes;
    return new Uint8Array(
      (buffer as ArrayBuffer).slice(byteOffset, byteOffset + this.offset(this.#count + 1)),
    );
  }

  decode(bytes: Uint8Array | null): void {
    const usable = bytes !== null && bytes.length >= HEADER_BYTES && bytes[0] >= ENTRY_BYTES;
    this.#bytes = usable ? bytes : new Uint8Array(0);
    this.#entryBytes = usable ? bytes[0] : ENTRY_BYTES;
    this.#count = usable ? Math.floor((bytes.length - HEADER_BYTES) / this.#entryBytes) : 0;
  }

  private offset(number: number): number {
    return HEADER_BYTES + (number - 1) * this.#entryBytes;
  }

  private entry(number: number): Uint8Array {
    if (!Number.isInteger(number) || number < 1 || number > this.#count) {
      const stored = this.#count ? `there are ${this.#count}` : "none is stored; scan first";
      const brief = this.#count ? `no programme ${number}` : "no programmes are stored";
      throw new Refusal(`there is no programme ${number}: ${stored}`, "usage", brief);
    }
    return this.#bytes.subarray(this.offset(number), this.offset(number + 1));
  }
}
