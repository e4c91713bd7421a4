import type { Clock, Timer } from "../hardware/ports.js";
import { Beat, BEAT_MS } from "./beat.js";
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

/** A chore shares the beat. An alert one is also brought forward by whatever happens. */
export type ChoreKind = "steady" | "alert";

export class Task<Result = unknown> {
  /** Only a chore has these, which are the beat's. */
  declare dueBeat: number;
  declare readonly alert: boolean;

  readonly #scheduler: Scheduler;
  readonly #timer: Timer;
  /** Both are let go at the end, since whoever could cancel the task may keep it for long. */
  #work: Work<Result> | undefined;
  #outcome: Outcome<Result> | undefined;
  #stepping = false;

  constructor(scheduler: Scheduler, work: Work<Result>, outcome?: Outcome<Result>, chore?: ChoreKind) {
    this.#scheduler = scheduler;
    this.#work = work;
    this.#outcome = outcome;
    this.#timer = scheduler.clock.createTimer(() => this.step());
    this.#timer.start(0);
    if (!chore) return;
    this.dueBeat = Infinity;
    this.alert = chore === "alert";
    scheduler.beat.add(this);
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

  /** Ends a chore's wait for a beat. Any other wait runs its time. */
  hurry(): void {
    if (!(this.dueBeat < Infinity)) return;
    this.dueBeat = Infinity;
    this.#timer.start(0);
  }

  /** For its timer and the beat. This is in every turn, so it is sparing with calls. */
  step(): void {
    const work = this.#work!;
    const beat = this.#scheduler.beat;
    const isChore = this.dueBeat;
    let toRefuse = this.#outcome;
    if (isChore) this.dueBeat = Infinity;
    else beat.stirGently();
    try {
      this.#stepping = true;
      const step = work.next();
      this.#stepping = false;
      const outcome = toRefuse;
      toRefuse = undefined;
      if (!this.#work) {
        work.return(undefined as Result);
      } else if (step.done) {
        this.end();
        outcome?.done(step.value);
      } else {
        const ms = step.value;
        if (isChore && ms > 0 && ms % BEAT_MS === 0) this.dueBeat = beat.book(ms / BEAT_MS);
        else this.#timer.start(ms < 0 ? 0 : ms);
      }
    } catch (error) {
      this.fail(error, toRefuse);
    }
  }

  private fail(error: unknown, outcome?: Outcome<Result>): void {
    this.end();
    this.#scheduler.guard(() => {
      if (!(error instanceof Refusal && outcome)) throw error;
      outcome.refused(error);
    });
  }

  private end(): void {
    this.#work = this.#outcome = undefined;
    if (this.dueBeat) this.#scheduler.beat.remove(this);
  }
}

export class Scheduler {
  readonly clock: Clock;
  readonly beat: Beat;
  readonly #onBug: (error: unknown) => void;

  /** `onBug` makes the set safe before an uncaught error goes on to restart the controller. */
  constructor(clock: Clock, onBug: (error: unknown) => void) {
    this.clock = clock;
    this.beat = new Beat(clock, onBug);
    this.#onBug = onBug;
  }

  spawn<Result>(work: Work<Result>, outcome?: Outcome<Result>): Task<Result> {
    return new Task(this, work, outcome);
  }

  /**
   * For periodic work. A wait that is a multiple of `BEAT_MS` is a period: it ends on a beat that other chores share,
   * and so may be shorter. Unlike a task's, a chore's step does not count as something happening.
   */
  spawnChore(work: Work, kind: ChoreKind = "steady"): Task {
    return new Task(this, work, undefined, kind);
  }

  /** For a port's event or a timer's, which counts as something happening. */
  guard(action: () => void): void {
    this.beat.stir();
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
