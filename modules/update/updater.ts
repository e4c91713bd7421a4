import type { Refittable } from "../fitting/fitting.js";
import { CONSOLE_BAUD } from "../hardware/baud.js";
import type { Crc32 } from "../hardware/crc32.js";
import type { Hardware } from "../hardware/ports.js";
import type { FaultLog } from "../power/fault-log.js";
import type { Jobs } from "../power/jobs.js";
import { freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { identityIn, versionOf } from "./identity.js";
import { restartController } from "./restart.js";
import { onFlash, SlotWriter } from "./slot-writer.js";
import { type Outcome, Trial, type TrialParts } from "./trial.js";
import { LineFault } from "./ymodem.js";
import { type Invitation, YmodemReceiver } from "./ymodem-receiver.js";

/** A person needs time to pick the file. */
const PATIENT: Invitation = Object.freeze({ everyMs: 2000, forMs: 60_000 });
/** A program starts at once, so silence means that the line cannot take the rate. */
const BRISK: Invitation = Object.freeze({ everyMs: 250, forMs: 2000 });

const UPDATING = "the firmware is being replaced";

export interface UpdateRequest {
  /** Given only by a program. */
  readonly baud?: number;
  readonly inflatesTo?: number;
  readonly allowOlder: boolean;
}

/** The reply to `firmware`. */
export interface FirmwareState {
  readonly version: string;
  readonly onTrial: boolean;
  readonly bootloaderRollsBack: boolean;
  /** What `rollback` would return to. */
  readonly previous?: string;
  /** Since the controller started. */
  readonly lastUpdate?: Outcome;
}

export type UpdaterParts = TrialParts & {
  readonly console: { takeBack(): void; notice(text: string): void };
  readonly fitting: Refittable<{ readonly jobs: Jobs }>;
  readonly crc32: Crc32;
  readonly hardware: Hardware;
  readonly log: FaultLog;
};

/** Replaces the firmware over the serial line, and goes back to the one before. */
export class Updater {
  readonly version: string;
  readonly trial: Trial;

  readonly #parts: UpdaterParts;
  #lastUpdate: Outcome | undefined;
  #busy = false;

  constructor(parts: UpdaterParts) {
    const own = identityIn(parts.hardware.slots.running, parts.crc32);
    this.version = versionOf(own);
    this.#parts = parts;
    this.trial = new Trial(parts, own, (outcome) => this.report(outcome, true));
  }

  get state(): FirmwareState {
    const { slots } = this.#parts.hardware;
    const canGoBack = slots.stateOf("idle") === "valid";
    return {
      version: this.version,
      onTrial: this.trial.running,
      bootloaderRollsBack: slots.bootloaderRollsBack,
      previous: canGoBack ? (identityIn(slots.idle, this.#parts.crc32)?.version ?? "unknown") : undefined,
      lastUpdate: this.#lastUpdate,
    };
  }

  /** The transfer takes the line over as soon as the caller's reply has left. */
  begin({ baud, inflatesTo, allowOlder }: UpdateRequest): void {
    const { hardware, scheduler } = this.#parts;
    this.requireIdle();
    const writer = new SlotWriter(hardware, {
      inflatesTo,
      leastVersion: allowOlder ? undefined : this.version,
    });
    this.#busy = true;
    this.#lastUpdate = undefined;
    scheduler.spawn(this.update(writer, baud));
  }

  /** Returns the version that starts once the caller's reply has left. */
  *rollBack(): Work<string> {
    const parts = this.#parts;
    const { previous } = this.state;
    this.requireIdle();
    if (previous === undefined) throw new Refusal("there is no earlier firmware to go back to");
    yield* parts.fitting.close(UPDATING);
    try {
      this.requireIdle();
      if (!onFlash(() => parts.hardware.slots.rejectRunning()))
        throw new Refusal("the earlier firmware is damaged");
    } catch (error) {
      if (!this.#busy) parts.fitting.reopenSoon();
      throw error;
    }
    this.#busy = true;
    parts.log.record("update", `version ${this.version} was rolled back: on request`);
    parts.scheduler.spawn(restartController(parts));
    return previous;
  }

  private requireIdle(): void {
    if (this.#busy) throw new Refusal(UPDATING, "busy");
    if (this.trial.running)
      throw new Refusal("this firmware is still on trial; try again in a moment", "busy");
    this.#parts.fitting.current?.jobs.requireIdle();
  }

  private *update(writer: SlotWriter, baud: number | undefined): Work {
    const parts = this.#parts;
    const { hardware, console: serviceConsole } = parts;
    const ymodem = new YmodemReceiver(hardware);
    let failure: Refusal | undefined;
    yield* serviceConsole.lend((bytes) => ymodem.receive(bytes));
    yield* parts.fitting.opened();
    const boardOpen = parts.fitting.current !== null;
    try {
      yield* parts.fitting.close(UPDATING);
      hardware.serial.setBaud(baud ?? CONSOLE_BAUD);
      yield* ymodem.run(writer, baud === undefined ? PATIENT : BRISK);
      yield* this.trial.announce(writer.identity!, boardOpen);
      hardware.system.feedWatchdog();
      if (!onFlash(() => hardware.slots.activateIdle()))
        throw new Refusal("the image does not verify in the flash, or does not suit this chip's revision");
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      failure = error;
    }
    writer.close();
    hardware.serial.setBaud(CONSOLE_BAUD);
    serviceConsole.takeBack();
    if (failure) return this.giveUp(failure, writer.started);
    serviceConsole.notice(`version ${writer.identity!.version} is stored, and now starts on trial`);
    yield* restartController(parts);
  }

  private giveUp(failure: Refusal, worthLogging: boolean): void {
    this.#busy = false;
    this.trial.forget();
    if (!this.#parts.fitting.current) this.#parts.fitting.reopenSoon();
    const lineFault = failure instanceof LineFault || undefined;
    this.report({ ok: false, message: `the update failed: ${failure.message}`, lineFault }, worthLogging);
  }

  private report(outcome: Outcome, worthLogging: boolean): void {
    this.#lastUpdate = outcome;
    this.#parts.console.notice(outcome.message);
    if (worthLogging) this.#parts.log.record("update", outcome.message);
  }
}

freezeGenerators(Updater);
