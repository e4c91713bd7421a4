import { CONSOLE_BAUD } from "../hardware/baud.js";
import { freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { VERSION } from "../support/version.js";
import type { Television } from "../television.js";
import { identityIn } from "./identity.js";
import { onFlash, SlotWriter } from "./slot-writer.js";
import { type Outcome, Trial } from "./trial.js";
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

/** Replaces the firmware over the serial line, and goes back to the one before. */
export class Updater {
  readonly version: string;
  readonly trial: Trial;

  readonly #television: Television;
  #lastUpdate: Outcome | undefined;
  #busy = false;

  constructor(television: Television) {
    const own = identityIn(television.hardware.slots.running, television.crc32);
    // An image that the SDK flashed by itself has no identity.
    this.version = own?.version ?? VERSION;
    this.#television = television;
    this.trial = new Trial(television, own, (outcome) => this.report(outcome, true));
  }

  get state(): FirmwareState {
    const { slots } = this.#television.hardware;
    const canGoBack = slots.stateOf("idle") === "valid";
    return {
      version: this.version,
      onTrial: this.trial.running,
      bootloaderRollsBack: slots.bootloaderRollsBack,
      previous: canGoBack
        ? (identityIn(slots.idle, this.#television.crc32)?.version ?? "unknown")
        : undefined,
      lastUpdate: this.#lastUpdate,
    };
  }

  /** The transfer takes the line over as soon as the caller's reply has left. */
  begin({ baud, inflatesTo, allowOlder }: UpdateRequest): void {
    const { hardware, scheduler } = this.#television;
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
    const television = this.#television;
    const { previous } = this.state;
    this.requireIdle();
    if (previous === undefined) throw new Refusal("there is no earlier firmware to go back to");
    yield* television.closeBoard(UPDATING);
    try {
      this.requireIdle();
      if (!onFlash(() => television.hardware.slots.rejectRunning()))
        throw new Refusal("the earlier firmware is damaged");
    } catch (error) {
      if (!this.#busy) television.reopenBoardSoon();
      throw error;
    }
    this.#busy = true;
    television.log.record("update", `version ${this.version} was rolled back: on request`);
    television.scheduler.spawn(this.restart());
    return previous;
  }

  /** In order: the console deaf and drained, the set in standby, the settings saved. */
  *restart(): Work {
    const television = this.#television;
    const { settings } = television;
    yield* television.console.lend(() => {});
    television.receiver?.power.cutOff();
    settings.saveDueNow();
    while (settings.saving) yield 10;
    television.hardware.system.restart();
  }

  private requireIdle(): void {
    if (this.#busy) throw new Refusal(UPDATING, "busy");
    if (this.trial.running)
      throw new Refusal("this firmware is still on trial; try again in a moment", "busy");
    this.#television.receiver?.requireIdle();
  }

  private *update(writer: SlotWriter, baud: number | undefined): Work {
    const television = this.#television;
    const { hardware, console: serviceConsole } = television;
    const ymodem = new YmodemReceiver(hardware);
    let failure: Refusal | undefined;
    yield* serviceConsole.lend((bytes) => ymodem.receive(bytes));
    yield* television.opened();
    const boardOpen = television.receiver !== null;
    try {
      yield* television.closeBoard(UPDATING);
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
    yield* this.restart();
  }

  private giveUp(failure: Refusal, worthLogging: boolean): void {
    this.#busy = false;
    this.trial.forget();
    if (!this.#television.receiver) this.#television.reopenBoardSoon();
    const lineFault = failure instanceof LineFault || undefined;
    this.report({ ok: false, message: `the update failed: ${failure.message}`, lineFault }, worthLogging);
  }

  private report(outcome: Outcome, worthLogging: boolean): void {
    this.#lastUpdate = outcome;
    this.#television.console.notice(outcome.message);
    if (worthLogging) this.#television.log.record("update", outcome.message);
  }
}

freezeGenerators(Updater);
