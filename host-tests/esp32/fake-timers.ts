import type { Timers } from "../../modules/esp32/sdk.js";

interface Entry {
  callback: () => void;
  tick: number;
  repeatMs: number;
  firing: boolean;
}

/** The SDK's timers: a wrapping 32-bit count of 1 ms ticks, beside a microsecond clock that does not wrap. */
export class FakeTimers implements Timers {
  nowUs = 0;
  /** What reading the clock costs, so that a busy wait ends. */
  readCostUs = 0;
  readonly live = new Set<Entry>();

  get microseconds(): number {
    return (this.nowUs += this.readCostUs);
  }

  get #tick(): number {
    return Math.floor(this.nowUs / 1000) | 0;
  }

  set(callback: () => void, delayMs: number, repeatMs: number): object {
    const entry = { callback, tick: 0, repeatMs, firing: false };
    this.live.add(entry);
    this.schedule(entry, delayMs, repeatMs);
    return entry;
  }

  /** As in the SDK, this does not call off a firing that is already decided. */
  schedule(timer: object, delayMs: number, repeatMs: number): void {
    if (!this.live.has(timer as Entry)) throw new SyntaxError("invalid data");
    Object.assign(timer, { tick: (this.#tick + (delayMs | 0)) | 0, repeatMs });
  }

  clear(timer: object | undefined): void {
    this.live.delete(timer as Entry);
  }

  /** Runs the event loop, which sleeps until the tick of the next timer. */
  advance(durationMs: number): void {
    const endUs = this.nowUs + durationMs * 1000;
    for (;;) {
      const waitTicks = Math.min(...[...this.live].map(({ tick }) => (tick - this.#tick) | 0));
      const wakeUs = Math.max(this.nowUs, (Math.floor(this.nowUs / 1000) + waitTicks) * 1000);
      if (wakeUs > endUs) break;
      this.nowUs = wakeUs;
      this.#fireDue();
    }
    this.nowUs = endUs;
  }

  #fireDue(): void {
    for (const entry of this.live) entry.firing = ((entry.tick - this.#tick) | 0) <= 0;
    for (const entry of this.live) {
      if (!entry.firing) continue;
      entry.firing = false;
      entry.tick = (entry.tick + entry.repeatMs) | 0;
      entry.callback();
      if (entry.repeatMs === 0) this.live.delete(entry);
    }
  }
}
