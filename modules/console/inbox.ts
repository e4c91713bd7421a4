import type { Timer } from "../hardware/ports.js";
import type { Scheduler } from "../support/tasks.js";

/** Takes bytes from the front, as many as make one turn's work, and returns how many. */
export type Reader = (bytes: Uint8Array) => number;

/** What has arrived on the serial line and must wait: for another turn, or for the set to be ready. */
export class Inbox {
  readonly #reader: Reader;
  readonly #maxBytes: number;
  readonly #timer: Timer;
  /** Null, and so free, while nothing waits. */
  #buffer: Uint8Array | null = null;
  #start = 0;
  #end = 0;
  #holds = 0;

  /** Beyond `maxBytes` input is lost, as it would be in the UART. */
  constructor(scheduler: Scheduler, maxBytes: number, reader: Reader) {
    this.#reader = reader;
    this.#maxBytes = maxBytes;
    this.#timer = scheduler.clock.createTimer(() => scheduler.guard(() => this.#handOver()));
  }

  receive(bytes: Uint8Array): void {
    const taken = this.#buffer || this.#holds > 0 ? 0 : this.#reader(bytes);
    if (taken === bytes.length) return;
    if (!this.#buffer) this.#timer.start(0);
    const buffer = (this.#buffer ??= new Uint8Array(this.#maxBytes));
    if (this.#end + bytes.length - taken > buffer.length) {
      buffer.copyWithin(0, this.#start, this.#end);
      this.#end -= this.#start;
      this.#start = 0;
    }
    const kept = bytes.subarray(taken, taken + buffer.length - this.#end);
    buffer.set(kept, this.#end);
    this.#end += kept.length;
  }

  /** Each hold needs its release. */
  hold(): void {
    this.#holds++;
  }

  release(): void {
    if (--this.#holds === 0 && this.#buffer) this.#timer.start(0);
  }

  #handOver(): void {
    if (this.#holds > 0) return;
    this.#start += this.#reader(this.#buffer!.subarray(this.#start, this.#end));
    if (this.#start < this.#end) return this.#timer.start(0);
    this.#buffer = null;
    this.#start = this.#end = 0;
  }
}
