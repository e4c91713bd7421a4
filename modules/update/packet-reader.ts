import type { Clock, Codecs } from "../hardware/ports.js";
import { freezeGenerators } from "../support/freeze.js";
import { until, type Work } from "../support/tasks.js";
import { CTRL_C } from "../support/text.js";
import {
  BLOCK_FRAME_BYTES,
  BLOCK_LEAD_BYTES,
  CONTROL,
  LONG_BLOCK_BYTES,
  SHORT_BLOCK_BYTES,
} from "./ymodem.js";

/** A sender that has taken a stale reply for a fresh one runs ahead by a block or two. */
const INBOX_BYTES = 3 * (LONG_BLOCK_BYTES + BLOCK_FRAME_BYTES);
const GAP_IN_BLOCK_MS = 500;
/** Longer than a USB adapter holds bytes back. */
const QUIET_MS = 50;
const LONGEST_NOISE_MS = 2000;

export interface Block {
  readonly number: number;
  /** Valid until the next packet is read. */
  readonly data: Uint8Array;
}

export type Packet = Block | "end" | "cancel" | "ctrl-c" | "noise" | "silence";

/** Cuts what a YMODEM sender sends into packets. */
export class PacketReader {
  readonly #clock: Clock;
  readonly #codecs: Pick<Codecs, "crc16">;
  readonly #inbox = new Uint8Array(INBOX_BYTES);
  #length = 0;
  /** The block at the front of the inbox, which the caller may still be using. */
  #lentBytes = 0;
  #heardAtMs = 0;

  constructor(clock: Clock, codecs: Pick<Codecs, "crc16">) {
    this.#clock = clock;
    this.#codecs = codecs;
  }

  receive(bytes: Uint8Array): void {
    const kept = bytes.subarray(0, INBOX_BYTES - this.#length);
    this.#inbox.set(kept, this.#length);
    this.#length += kept.length;
    this.#heardAtMs = this.#clock.nowMs();
  }

  *next(timeoutMs: number): Work<Packet> {
    const inbox = this.#inbox;
    inbox.copyWithin(0, this.#lentBytes, this.#length);
    this.#length -= this.#lentBytes;
    this.#lentBytes = 0;
    if (!(yield* until(this.#clock, () => this.#length > 0, timeoutMs, 1))) return "silence";

    const first = inbox[0];
    if (first === CONTROL.shortBlock || first === CONTROL.longBlock) {
      const block = yield* this.block(first === CONTROL.longBlock ? LONG_BLOCK_BYTES : SHORT_BLOCK_BYTES);
      if (block) return block;
    } else if (first === CONTROL.cancel) {
      // Long enough for a person to press Ctrl-X twice.
      if ((yield* this.gather(2, 1000)) && inbox[1] === CONTROL.cancel) return "cancel";
    }
    // A block that has lost its first byte can start with anything, so these count only on their own.
    yield* this.gather(INBOX_BYTES, QUIET_MS);
    const alone = inbox.subarray(0, this.#length).every((byte) => byte === first);
    yield* this.drain();
    return alone && first === CONTROL.end ? "end" : alone && first === CTRL_C ? "ctrl-c" : "noise";
  }

  /** Waits for the line to go quiet, and drops everything. */
  *drain(): Work {
    const clock = this.#clock;
    yield* until(clock, () => clock.nowMs() - this.#heardAtMs >= QUIET_MS, LONGEST_NOISE_MS);
    this.#length = this.#lentBytes = 0;
  }

  private *block(dataBytes: number): Work<Block | null> {
    const inbox = this.#inbox;
    if (!(yield* this.gather(dataBytes + BLOCK_FRAME_BYTES, GAP_IN_BLOCK_MS))) return null;
    const crcAt = BLOCK_LEAD_BYTES + dataBytes;
    const data = inbox.subarray(BLOCK_LEAD_BYTES, crcAt);
    if (inbox[1] + inbox[2] !== 0xff || this.#codecs.crc16(data) !== ((inbox[crcAt] << 8) | inbox[crcAt + 1]))
      return null;
    this.#lentBytes = dataBytes + BLOCK_FRAME_BYTES;
    return { number: inbox[1], data };
  }

  /** The gap counts from now at the earliest, as bytes may have waited unseen while the flash was busy. */
  private *gather(count: number, gapMs: number): Work<boolean> {
    const sinceMs = this.#clock.nowMs();
    while (this.#length < count) {
      if (this.#clock.nowMs() - Math.max(sinceMs, this.#heardAtMs) >= gapMs) return false;
      yield 1;
    }
    return true;
  }
}

freezeGenerators(PacketReader);
