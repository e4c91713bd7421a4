import { prepareChip } from "../../chips/catalogue/processors.js";
import { Board } from "../board/board.js";
import { readProfileInSteps } from "../board/read-profile.js";
import { strappingProblem } from "../board/strapping.js";
import type { Hardware } from "../hardware/ports.js";
import type { Flag } from "../power/fault-log.js";
import type { Jobs } from "../power/jobs.js";
import { problemOf, type ProblemParts } from "../power/problem.js";
import { forgetPowerState } from "../power/was-on.js";
import type { Saveable } from "../settings/document.js";
import type { Settings } from "../settings/settings.js";
import { freezeGenerators } from "../support/freeze.js";
import type { JsonObject } from "../support/json-reader.js";
import { Refusal } from "../support/refusal.js";
import type { Scheduler, Task, Work } from "../support/tasks.js";

const NO_PROFILE =
  'no board profile is stored, so the set stays in standby and the bus is left alone; use "board load"';
const KEPT_CLOSED =
  'the controller keeps restarting, so the set stays in standby and its pins are left alone; see "log", and "power on" to try again';
const REPLACING_PROFILE = "the board profile is being replaced";

/** The way to parts that exist only while a board is open. Each user names the ones that it needs. */
export interface Fitted<Parts> {
  readonly current: Parts | null;
  /** Why the set shows nothing, where the firmware knows. */
  readonly problem: string | null;
  /** Refuses, with the reason, while no board is open. */
  require(): Parts;
}

/** For whoever may also close the board and open it again. */
export type Refittable<Parts> = Fitted<Parts> & Omit<Fitting<Closable>, keyof Fitted<Parts>>;

export interface Closable extends ProblemParts {
  readonly jobs: Jobs;
  close(): void;
}

export interface FittingParts {
  readonly hardware: Hardware;
  readonly scheduler: Scheduler;
  readonly settings: Settings;
  readonly console: { holdRequests(): void; releaseRequests(): void; notice(text: string): void };
}

/** Opens the board that the stored profile describes, and closes it when the profile or the firmware is replaced. */
export class Fitting<Parts extends Closable> implements Fitted<Parts> {
  current: Parts | null = null;
  /** Until the first attempt to open the board has ended. */
  starting = true;
  readonly #parts: FittingParts;
  readonly #assemble: (board: Board) => Parts;
  #whyNone = NO_PROFILE;
  #opening: Task | null = null;

  constructor(parts: FittingParts, assemble: (board: Board) => Parts) {
    this.#parts = parts;
    this.#assemble = assemble;
  }

  get problem(): string | null {
    return this.current ? problemOf(this.current) : this.#whyNone;
  }

  require(): Parts {
    if (!this.current) throw new Refusal(this.#whyNone);
    return this.current;
  }

  /** Validates a profile, puts the set in standby, stores the profile and takes it into use. */
  *load(json: unknown): Work {
    const { settings } = this.#parts;
    yield* readProfileInSteps(json);
    yield* this.close();
    settings.board.root = json as JsonObject;
    yield* this.saveAndReopen(settings.board);
  }

  /** Switches off in order. Whatever follows must end in `saveAndReopen` or `reopenSoon`. */
  *close(why = REPLACING_PROFILE): Work {
    yield* this.opened();
    if (!this.current) return;
    const { jobs, power } = this.current;
    jobs.requireIdle();
    power.turnOff();
    forgetPowerState(this.#parts.settings);
    while (power.state === "stop" || this.#parts.settings.saving) yield 10;
    this.drop(why);
  }

  *saveAndReopen(...records: Saveable[]): Work {
    const { settings } = this.#parts;
    // In the same save, so that no reset finds a new profile without it.
    if (records.includes(settings.board))
      for (const flag of ["untried", "migrated"] satisfies Flag[]) settings.log.set([flag], true);
    try {
      yield* settings.save(...records, settings.log);
    } finally {
      this.reopenSoon();
    }
    yield* this.opened();
    this.require();
  }

  /** Opens the board in a task of its own, which outlives a cancelled command. Requests wait for it. */
  reopenSoon(): void {
    const { console: requests, scheduler } = this.#parts;
    const release = (): void => requests.releaseRequests();
    this.stopOpening();
    requests.holdRequests();
    this.#opening = scheduler.spawn(this.open(), { done: release, refused: release });
  }

  stopOpening(): void {
    if (!this.#opening?.running) return;
    this.#opening.cancel();
    this.#parts.console.releaseRequests();
  }

  /** Waits for a board that is being opened. */
  *opened(): Work {
    while (this.#opening?.running) yield 2;
  }

  *open(): Work {
    this.drop(this.hasProfile ? REPLACING_PROFILE : NO_PROFILE);
    if (this.hasProfile) yield* this.openStored(this.#parts.settings.board.root);
    this.starting = false;
  }

  /** In place of the first `open`, where the board may be what keeps restarting the controller. */
  keepClosed(): void {
    this.drop(this.hasProfile ? KEPT_CLOSED : NO_PROFILE);
    this.starting = false;
  }

  /** Gives a board that a loop of restarts has closed another try. */
  *retry(): Work {
    if (this.current || this.#whyNone !== KEPT_CLOSED) return;
    this.reopenSoon();
    yield* this.opened();
  }

  get hasProfile(): boolean {
    return Object.keys(this.#parts.settings.board.root).length > 0;
  }

  private *openStored(stored: JsonObject): Work {
    let board: Board | undefined;
    try {
      yield 0;
      const profile = yield* readProfileInSteps(stored, "flash");
      const chipOpener = yield* prepareChip(profile.chip, profile.fields, profile.chipAddress, profile);
      yield 0;
      const problem = strappingProblem(profile);
      yield 0;
      board = new Board(this.#parts.hardware, profile, chipOpener);
      yield 0;
      this.current = this.#assemble(board);
      if (problem) this.#parts.console.notice(`the stored board profile needs mending: ${problem}`);
    } catch (error) {
      // A pin that will not open must leave the console alive, or the profile could never be replaced.
      this.#whyNone = `the stored board profile cannot be used, so the set stays in standby: ${(error as Error).message}`;
    } finally {
      if (!this.current) board?.close();
    }
  }

  private drop(why: string): void {
    this.current?.close();
    this.current = null;
    this.#whyNone = why;
  }
}

freezeGenerators(Fitting);
