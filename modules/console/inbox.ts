import type { Timer } from "../hardware/ports.js";
import type { Scheduler } from "../support/tasks.js";

export interface Reader {
  /** Takes bytes from the front, as many as make one turn's work, and returns how many. */
  read(bytes: Uint8Array): number;
  /** What comes next does not follow on from what was last read. */
  onLoss(): void;
}

/** What has arrived on the serial line and must wait: for another turn, or for the set to be ready. */
export class Inbox {
  readonly #reader: Reader;
  readonly #maxBytes: number;
  readonly #timer: Timer;
  /** Null while nothing waits. It is seldom more than a line's end, so no buffer is kept for it. */
  #waiting: Uint8Array | null = null;
  #holds = 0;

  /** When more than `maxBytes` would wait, all of it is dropped, so that a flood leaves no long wake. */
  constructor(scheduler: Scheduler, maxBytes: number, reader: Reader) {
    this.#reader = reader;
    this.#maxBytes = maxBytes;
    this.#timer = scheduler.clock.createTimer(() => scheduler.guard(() => this.handOver()));
  }

  get empty(): boolean {
    return this.#waiting === null;
  }

  receive(bytes: Uint8Array): void {
    const earlier = this.#waiting;
    const earlierBytes = earlier?.length ?? 0;
    const rest = bytes.subarray(earlier || this.#holds > 0 ? 0 : this.#reader.read(bytes));
    if (rest.length === 0) return;
    if (earlierBytes + rest.length > this.#maxBytes) return this.drop();
    this.#waiting = new Uint8Array(earlierBytes + rest.length);
    this.#waiting.set(rest, earlierBytes);
    if (earlier) this.#waiting.set(earlier);
    else this.#timer.start(0);
  }

  drop(): void {
    this.#waiting = null;
    this.#reader.onLoss();
  }

  /** Each hold needs its release. */
  hold(): void {
    this.#holds++;
  }

  release(): void {
    if (--this.#holds === 0 && this.#waiting) this.#timer.start(0);
  }

  private handOver(): void {
    const waiting = this.#waiting;
    if (!waiting || this.#holds > 0) return;
    const taken = this.#reader.read(waiting);
    this.#waiting = taken < waiting.length ? waiting.subarray(taken) : null;
    if (this.#waiting) this.#timer.start(0);
  }
}
