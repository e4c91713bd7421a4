import type { Clock, Timer } from "../hardware/ports.js";
import { freezeGenerators } from "./freeze.js";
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
  readonly #timer: Timer;
  /** Both are let go at the end, since whoever could cancel the task may keep it for long. */
  #work: Work<Result> | undefined;
  #outcome: Outcome<Result> | undefined;
  #stepping = false;

  constructor(scheduler: Scheduler, work: Work<Result>, outcome?: Outcome<Result>) {
    this.#work = work;
    this.#outcome = outcome;
    const step = (): void => this.step();
    this.#timer = scheduler.clock.createTimer(() => scheduler.guard(step));
    this.#timer.start(0);
  }

  get running(): boolean {
    return this.#work !== undefined;
  }

  /** Stops the work without reporting an outcome. */
  cancel(): void {
    const work = this.#work;
    if (!work) return;
    this.end();
    this.#timer.stop();
    if (!this.#stepping) work.return(undefined as Result);
  }

  private step(): void {
    const work = this.#work!;
    const outcome = this.#outcome;
    let step: IteratorResult<number, Result>;
    this.#stepping = true;
    try {
      step = work.next();
    } catch (error) {
      this.end();
      if (!(error instanceof Refusal && outcome)) throw error;
      outcome.refused(error);
      return;
    } finally {
      this.#stepping = false;
    }
    if (!this.#work) {
      work.return(undefined as Result);
    } else if (step.done) {
      this.end();
      outcome?.done(step.value);
    } else {
      this.#timer.start(step.value < 0 ? 0 : step.value);
    }
  }

  private end(): void {
    this.#work = this.#outcome = undefined;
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

freezeGenerators(until, supervised);
