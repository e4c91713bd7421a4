import { prepareChip } from "../chips/catalogue/processors.js";
import { Restorer } from "./backup/restorer.js";
import { Board } from "./board/board.js";
import { readProfileInSteps } from "./board/read-profile.js";
import { COMMAND_FAMILIES, COMMAND_NAMES, COMMANDS } from "./console/commands/index.js";
import { ServiceConsole } from "./console/console.js";
import type { Crc32 } from "./hardware/crc32.js";
import type { Hardware } from "./hardware/ports.js";
import { FaultLog } from "./power/fault-log.js";
import { Receiver } from "./receiver.js";
import type { Saveable } from "./settings/document.js";
import { Settings } from "./settings/settings.js";
import { heartbeat, isCaughtInLoop, RESTARTS_TO_LOG, reviewRestart, reviewStore } from "./start-up.js";
import { freezeGenerators } from "./support/freeze.js";
import type { JsonObject } from "./support/json-reader.js";
import { Refusal } from "./support/refusal.js";
import { finishNow, Scheduler, type Task, type Work } from "./support/tasks.js";
import { Updater } from "./update/updater.js";

const NO_PROFILE =
  'no board profile is stored, so the set stays in standby and the bus is left alone; use "board load"';

const KEPT_CLOSED =
  'the controller keeps restarting, so the set stays in standby and its pins are left alone; see "log", and "power on" to try again';

const REPLACING_PROFILE = "the board profile is being replaced";

/** The firmware. It runs the same on the ESP32, under XS in tests and on the simulator. */
export class Television {
  readonly hardware: Hardware;
  readonly crc32: Crc32;
  readonly scheduler: Scheduler;
  readonly settings: Settings;
  readonly log: FaultLog;
  readonly console: ServiceConsole;
  readonly updater: Updater;
  readonly restorer = new Restorer(this);
  receiver: Receiver | null = null;
  /** Allows raw writes. It ends with a restart. */
  serviceMode = false;
  #whyNoReceiver = NO_PROFILE;
  #starting = true;
  #opening: Task | null = null;

  /** Starts the firmware in short turns of the event loop. Requests wait until it is up. */
  static boot(hardware: Hardware): Television {
    const television = new Television(hardware, { loadsLater: true });
    television.console.holdRequests();
    television.scheduler.spawn(television.loadAndStart());
    return television;
  }

  constructor(hardware: Hardware, { loadsLater = false } = {}) {
    this.hardware = hardware;
    this.scheduler = new Scheduler(hardware.clock, (error) => this.onBug(error));
    const { codecs } = hardware;
    this.crc32 = (bytes, previous) => codecs.crc32(bytes, previous);
    const notify = ({ message }: Refusal): void => this.console.notice(message);
    this.settings = new Settings(hardware.flash, this.scheduler, notify, this.crc32, { loadsLater });
    this.log = new FaultLog(this.settings);
    this.console = new ServiceConsole(this, COMMANDS, COMMAND_NAMES, COMMAND_FAMILIES);
    this.updater = new Updater(this);
  }

  /** Starts it all in one turn, for a caller that needs the set up when this returns. */
  start(): void {
    this.scheduler.guard(() => finishNow(this.startUp()));
  }

  get starting(): boolean {
    return this.#starting;
  }

  /** Why the set shows nothing, where the firmware knows. */
  get problem(): string | null {
    return this.receiver ? this.receiver.problem : this.#whyNoReceiver;
  }

  requireReceiver(): Receiver {
    if (!this.receiver) throw new Refusal(this.#whyNoReceiver);
    return this.receiver;
  }

  /** Validates a profile, puts the set in standby, stores the profile and takes it into use. */
  *loadBoard(json: unknown): Work {
    yield* readProfileInSteps(json);
    yield* this.closeBoard();
    this.settings.board.root = json as JsonObject;
    yield* this.saveAndReopen(this.settings.board, this.settings.log);
  }

  /** Switches off in order. Whatever follows must end in `saveAndReopen` or `reopenBoardSoon`. */
  *closeBoard(why = REPLACING_PROFILE): Work {
    yield* this.opened();
    const { receiver } = this;
    if (!receiver) return;
    receiver.requireIdle();
    receiver.power.turnOff();
    while (receiver.power.state === "stop" || this.settings.saving) yield 10;
    this.dropReceiver(why);
  }

  *saveAndReopen(...records: Saveable[]): Work {
    try {
      yield* this.settings.save(...records);
    } finally {
      this.reopenBoardSoon();
    }
    yield* this.opened();
    this.requireReceiver();
  }

  reopenBoard(): void {
    this.stopOpening();
    finishNow(this.openBoard());
  }

  /** The same as a task of its own, which outlives a cancelled command. Requests wait for it. */
  reopenBoardSoon(): void {
    const release = (): void => this.console.releaseRequests();
    this.stopOpening();
    this.console.holdRequests();
    this.#opening = this.scheduler.spawn(this.openBoard(), { done: release, refused: release });
  }

  /** Gives a board that a loop of restarts has closed another try. */
  *retryBoard(): Work {
    if (this.receiver || this.#whyNoReceiver !== KEPT_CLOSED) return;
    this.reopenBoardSoon();
    yield* this.opened();
  }

  /** Waits for a board that is being opened. */
  *opened(): Work {
    while (this.#opening?.running) yield 2;
  }

  private *loadAndStart(): Work {
    yield* this.settings.load();
    yield 0;
    yield* this.startUp();
    this.console.releaseRequests();
  }

  private *startUp(): Work {
    const { settings, updater } = this;
    const { trial } = updater;
    this.console.notice(`Jungle ${updater.version}; type "help"`);
    yield* reviewRestart(this);
    // Why a trial failed is known from the reset's cause, which the next reset would replace.
    if (trial.review()) yield* settings.saveAheadOfOthers(settings.log);
    // Firmware on trial repairs nothing: the damage may be in its own reading.
    if (!trial.running) reviewStore(this);
    const { resetReason } = this.hardware.system;
    if (this.hasProfile && isCaughtInLoop(resetReason, this.log.counter("restarts")))
      this.dropReceiver(KEPT_CLOSED);
    else yield* this.openBoard();
    this.#starting = false;
    const { problem } = this;
    if (problem) this.console.notice(problem);
    this.scheduler.spawn(heartbeat(this));
    // After any other restart nobody may be there, and the set may have been off.
    const mainsReturned = ["power", "brownout"].includes(resetReason);
    if (mainsReturned && !trial.running) this.receiver?.followMainsReturn();
  }

  private get hasProfile(): boolean {
    return Object.keys(this.settings.board.root).length > 0;
  }

  private stopOpening(): void {
    if (!this.#opening?.running) return;
    this.#opening.cancel();
    this.console.releaseRequests();
  }

  private dropReceiver(why: string): void {
    this.receiver?.close();
    this.receiver = null;
    this.#whyNoReceiver = why;
  }

  private *openBoard(): Work {
    const { root } = this.settings.board;
    const isStored = this.hasProfile;
    this.dropReceiver(isStored ? REPLACING_PROFILE : NO_PROFILE);
    if (!isStored) return;
    let board: Board | undefined;
    try {
      yield 0;
      const profile = yield* readProfileInSteps(root, "flash");
      const chipOpener = yield* prepareChip(profile.chip, profile.fields);
      yield 0;
      board = new Board(this.hardware, profile, chipOpener);
      yield 0;
      this.receiver = new Receiver(this, profile, board);
    } catch (error) {
      // A pin that will not open must leave the console alive, or the profile could never be replaced.
      this.#whyNoReceiver = `the stored board profile cannot be used, so the set stays in standby: ${(error as Error).message}`;
    } finally {
      if (!this.receiver) board?.close();
    }
  }

  private onBug(error: unknown): void {
    try {
      this.receiver?.power.cutOff();
    } finally {
      if (this.log.counter("restarts") < RESTARTS_TO_LOG) {
        this.log.note("error", String(error));
        this.settings.saveBlocking(this.settings.log);
      }
    }
  }
}

freezeGenerators(Television);
