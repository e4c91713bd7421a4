import type { SerialLine } from "../hardware/ports.js";
import { toAscii, toUtf8 } from "../support/text.js";

/** Past this, what can be done without (echo, progress) is dropped and listings wait. */
const CROWDED_BYTES = 512;
/** Past this, requests go unanswered, which bounds the memory that a flood can take. */
const FULL_BYTES = 3072;

/** Text waiting for the serial line. */
export class Outbox {
  readonly #serial: SerialLine;
  readonly #chunks: Uint8Array[] = [];
  #queuedBytes = 0;

  constructor(serial: SerialLine) {
    this.#serial = serial;
  }

  get empty(): boolean {
    return this.#queuedBytes === 0;
  }

  get crowded(): boolean {
    return this.#queuedBytes > CROWDED_BYTES;
  }

  get full(): boolean {
    return this.#queuedBytes > FULL_BYTES;
  }

  writeLine(text: string): void {
    this.writeText(`${text}\r\n`);
  }

  writeText(text: string): void {
    this.write(toUtf8(text) ?? toAscii(text));
  }

  /** Takes ownership of `bytes`. */
  write(bytes: Uint8Array): void {
    this.#chunks.push(bytes);
    this.#queuedBytes += bytes.length;
    if (this.#chunks.length === 1) this.pump();
  }

  drop(): void {
    this.#chunks.length = this.#queuedBytes = 0;
  }

  pump(): void {
    while (this.#chunks.length > 0) {
      const chunk = this.#chunks[0];
      const taken = this.#serial.write(chunk);
      this.#queuedBytes -= taken;
      if (taken < chunk.length) {
        this.#chunks[0] = chunk.subarray(taken);
        return;
      }
      this.#chunks.shift();
    }
  }
}
