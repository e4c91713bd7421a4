import { signal } from "@preact/signals";
import type { Work } from "../../../modules/support/tasks.js";
import type { SimulatedSet } from "../../../simulator/simulated-set.js";

const TICK_MS = 15;
/** A slow computer gets a slow television rather than a frozen page. */
const MAX_BUSY_MS = 30;
const MAX_CATCH_UP_MS = 1000;
const MAX_STRIDE_MS = 50;

interface Waiter {
  dueMs: number;
  /** With a failure, the work is ended by it. */
  resume(failure?: Error): void;
}

/** Lets a simulated set's time pass with the wall clock, and runs work in that time. */
export class VirtualClock {
  /** Virtual seconds in a real one. */
  readonly speed = signal(1);
  readonly #set: SimulatedSet;
  readonly #waiters = new Set<Waiter>();
  readonly #timer = setInterval(() => this.#tick(), TICK_MS);
  #tickedAtMs = performance.now();

  constructor(set: SimulatedSet) {
    this.#set = set;
  }

  run<Result>(work: Work<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const waiter: Waiter = {
        dueMs: 0,
        resume: (failure) => {
          this.#waiters.delete(waiter);
          try {
            const step = failure ? work.throw(failure) : work.next();
            if (step.done) return resolve(step.value);
            waiter.dueMs = this.#set.nowMs + step.value;
            this.#waiters.add(waiter);
          } catch (error) {
            reject(error);
          }
        },
      };
      waiter.resume();
    });
  }

  interrupt(failure: Error): void {
    for (const waiter of [...this.#waiters]) waiter.resume(failure);
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  #tick(): void {
    const set = this.#set;
    const startedAtMs = performance.now();
    const endMs = set.nowMs + Math.min(startedAtMs - this.#tickedAtMs, MAX_CATCH_UP_MS) * this.speed.value;
    this.#tickedAtMs = startedAtMs;
    while (set.nowMs < endMs && performance.now() - startedAtMs < MAX_BUSY_MS) {
      const waiters = [...this.#waiters];
      const nextMs = Math.min(endMs, set.nowMs + MAX_STRIDE_MS, ...waiters.map(({ dueMs }) => dueMs));
      set.advance(Math.max(0, nextMs - set.nowMs));
      for (const waiter of waiters) if (waiter.dueMs <= nextMs) waiter.resume();
    }
  }
}
