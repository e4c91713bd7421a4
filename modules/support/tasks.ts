import type { Clock, Timer } from "../hardware/ports.js";
import { Refusal } from "./refusal.js";

/**
 * Long work is a generator that yields how many milliseconds to wait. Unlike a promise it can be cancelled
 * at any wait, which runs its `finally` blocks; those must not yield.
 */
export type Work<Result = void> = Generator<number, Result, void>;

export interface Outcome<Result> {
  done(result: Result): void;
  refused(refusal: Refusal): void;
}

export class Task<Result = unknown> {
  readonly #work: Work<Result>;
  readonly #timer: Timer;
  readonly #outcome: Outcome<Result> | undefined;
  #running = true;
  #stepping = false;

  constructor(scheduler: Scheduler, work: Work<Result>, outcome?: Outcome<Result>) {
    this.#work = work;
    this.#outcome = outcome;
    const step = (): void => this.#step();
    this.#timer = scheduler.clock.createTimer(() => scheduler.guard(step));
    this.#timer.start(0);
  }

  get running(): boolean {
    return this.#running;
  }

  /** Stops the work without reporting an outcome. */
  cancel(): void {
    if (!this.#running) return;
    this.#running = false;
    this.#timer.stop();
    if (!this.#stepping) this.#work.return(undefined as Result);
  }

  #step(): void {
    let step: IteratorResult<number, Result>;
    this.#stepping = true;
    try {
      step = this.#work.next();
    } catch (error) {
      this.#running = false;
      if (!(error instanceof Refusal && this.#outcome)) throw error;
      this.#outcome.refused(error);
      return;
    } finally {
      this.#stepping = false;
    }
    if (!this.#running) {
      this.#work.return(undefined as Result);
    } else if (step.done) {
      this.#running = false;
      this.#outcome?.done(step.value);
    } else {
      this.#timer.start(Math.max(0, step.value));
    }
  }
}

export class Scheduler {
  readonly clock: Clock;
  readonly #onBug: (error: unknown) => void;

  /** `onBug` makes the set safe before an uncaught error goes on to restart the controller. */
  constructor(clock: Clock, onBug: (error: unknown) => void) {
    this.clock = clock;
    this.#onBug = onBug;
  }

  spawn<Result>(work: Work<Result>, outcome?: Outcome<Result>): Task<Result> {
    return new Task(this, work, outcome);
  }

  guard(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.#onBug(error);
      throw error;
    }
  }
}

/** Waits until `condition` holds, and returns false if `timeoutMs` passes first. */
export function* until(
  clock: Clock,
  condition: () => boolean,
  timeoutMs: number,
  pollMs = 10,
): Work<boolean> {
  const deadlineMs = clock.nowMs() + timeoutMs;
  while (!condition()) {
    if (clock.nowMs() >= deadlineMs) return false;
    yield pollMs;
  }
  return true;
}

/** Runs `work`, calling `check` after each of its waits. If `check` throws, the work is cancelled. */
export function* supervised<Result>(work: Work<Result>, check: () => void): Work<Result> {
  try {
    for (;;) {
      const step = work.next();
      if (step.done) return step.value;
      yield step.value;
      check();
    }
  } finally {
    work.return(undefined as Result);
  }
}

/** Runs `work` to its end without waiting: for work that yields only to be polite. */
export function finishNow<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
