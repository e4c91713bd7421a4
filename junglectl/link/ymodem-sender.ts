/** The sending end of YMODEM-1K. It uses nothing of Node. */
import { crc16 } from "../../modules/hardware/crc16.js";
import { Refusal } from "../../modules/support/refusal.js";
import type { Work } from "../../modules/support/tasks.js";
import { toAscii } from "../../modules/support/text.js";
import {
  BLOCK_FRAME_BYTES,
  BLOCK_LEAD_BYTES,
  cancelSequence,
  CONTROL,
  LineFault,
  LONG_BLOCK_BYTES,
  SHORT_BLOCK_BYTES,
} from "../../modules/update/ymodem.js";
import type { Wire } from "./client.js";

const INVITATION_MS = 2500;
/** The receiver asks again by itself, so this only has to outlast a block that inflates to a megabyte. */
const REPLY_MS = 25_000;
const CLOSING_MS = 2500;
const MAX_SENDS = 10;

export function block(number: number, data: Uint8Array): Uint8Array {
  const short = data.length <= SHORT_BLOCK_BYTES;
  const bytes = new Uint8Array((short ? SHORT_BLOCK_BYTES : LONG_BLOCK_BYTES) + BLOCK_FRAME_BYTES);
  bytes.set([short ? CONTROL.shortBlock : CONTROL.longBlock, number, ~number]);
  bytes.set(data, BLOCK_LEAD_BYTES);
  new DataView(bytes.buffer).setUint16(bytes.length - 2, crc16(bytes.subarray(BLOCK_LEAD_BYTES, -2)));
  return bytes;
}

export interface SendOptions {
  readonly onSent?: (bytes: number) => void;
  /** Looked at between blocks. */
  readonly signal?: { readonly aborted: boolean };
}

export class YmodemSender {
  readonly #wire: Wire;
  readonly #heard: number[] = [];

  constructor(wire: Wire) {
    this.#wire = wire;
  }

  receive(bytes: Uint8Array): void {
    this.#heard.push(...bytes.subarray(-SHORT_BLOCK_BYTES));
  }

  /** Throws a `LineFault` if the transfer breaks off; if the receiver broke it off, only it knows why. */
  *send(file: Uint8Array, { onSent, signal }: SendOptions = {}): Work {
    try {
      yield* this.#expect([CONTROL.invite], INVITATION_MS);
      yield* this.#deliver(block(0, toAscii(`jungle.bin\0${file.length}`)), INVITATION_MS);
      yield* this.#expect([CONTROL.invite, CONTROL.nak], REPLY_MS);
      for (let offset = 0; offset < file.length; offset += LONG_BLOCK_BYTES) {
        if (signal?.aborted) throw new Refusal("cancelled");
        const data = file.subarray(offset, offset + LONG_BLOCK_BYTES);
        yield* this.#deliver(block(1 + offset / LONG_BLOCK_BYTES, data), REPLY_MS);
        onSent?.(offset + data.length);
      }
      yield* this.#deliver(Uint8Array.of(CONTROL.end), REPLY_MS);
    } catch (error) {
      this.#wire.send(cancelSequence());
      throw error;
    }
    // The receiver has the file, and goes on whether or not it hears the empty header that ends the batch.
    if ((yield* this.#await([CONTROL.invite], CLOSING_MS)) === null) return;
    this.#wire.send(block(0, new Uint8Array(0)));
    yield* this.#await([CONTROL.ack], CLOSING_MS);
  }

  *#deliver(packet: Uint8Array, timeoutMs: number): Work {
    for (let sends = 0; sends < MAX_SENDS; sends++) {
      // Whatever came before the packet is no answer to it.
      if (!this.#heard.includes(CONTROL.cancel)) this.#heard.length = 0;
      this.#wire.send(packet);
      if ((yield* this.#expect([CONTROL.ack, CONTROL.nak, CONTROL.invite], timeoutMs)) === CONTROL.ack)
        return;
    }
    throw new LineFault("the line is too noisy");
  }

  *#expect(wanted: readonly number[], timeoutMs: number): Work<number> {
    const byte = yield* this.#await(wanted, timeoutMs);
    if (byte === null) throw new LineFault("the set has broken off the transfer");
    return byte;
  }

  /** Null after a cancel or the timeout. */
  *#await(wanted: readonly number[], timeoutMs: number): Work<number | null> {
    const deadlineMs = this.#wire.nowMs() + timeoutMs;
    for (let previous: number | undefined; this.#wire.nowMs() < deadlineMs;) {
      const byte = this.#heard.shift();
      if (byte === undefined) yield 1;
      else if (wanted.includes(byte)) return byte;
      else if (byte === CONTROL.cancel && previous === byte) break;
      else previous = byte;
    }
    return null;
  }
}
