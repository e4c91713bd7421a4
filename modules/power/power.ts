import type { Board } from "../board/board.js";
import { PROTECTION_NAMES } from "../board/profile.js";
import { addressInWords } from "../hardware/bus.js";
import type { Picture } from "../picture/picture.js";
import type { Settings } from "../settings/settings.js";
import { freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Scheduler, Task, Work } from "../support/tasks.js";
import type { FrontEnd } from "../tuning/front-end.js";
import type { Viewer } from "../viewing/viewer.js";
import { ChipWatch } from "./chip-watch.js";
import type { FaultLog } from "./fault-log.js";
import { type FaultName, faultOf, FAULTS, noteFault } from "./faults.js";
import { isRampWatched, untilRampIsFlat } from "./ramp-watch.js";
import { Rest } from "./rest.js";
import { Upkeep } from "./upkeep.js";

/** standby → start → warm-up → on → stop → standby. A confirmed fault goes from any of them to protect. */
export type PowerState = "standby" | "start" | "warm-up" | "on" | "stop" | "protect";

const TRIPS_TO_LATCH = 3;
export const LATCHED = `protection has tripped ${TRIPS_TO_LATCH} times running; see "log", repair, then "power clear"`;

/** A chip wakes with random registers. Unless it or a pin holds its line drive off, it cannot be waited for. */
const BOOT_TIMEOUT_MS = Object.freeze({ gated: 1000, ungated: 6 });
/** For the beam to be cut off before the scan stops, and the scan to die away before the supply does. */
const STOP_STEP_MS = 50;

export interface PowerParts {
  readonly board: Board;
  readonly scheduler: Scheduler;
  readonly settings: Settings;
  readonly log: FaultLog;
  readonly picture: Picture;
  readonly viewer: Viewer;
  readonly frontEnd?: FrontEnd;
  /** Without it, what an earlier board did to the relay is not known. */
  readonly rest?: Rest;
}

/** The one owner of the supply, the line drive and the degaussing coil. */
export class Power {
  /** What last stopped the set, until it is switched again. */
  fault: FaultName | null = null;
  /** The fault came from the chip's status, and not from a pin. */
  reportedByChip = false;
  /** Counts the starts, so that long work can tell that the set has been off in between. */
  starts = 0;
  onTrip?: (fault: FaultName) => void;

  readonly #parts: PowerParts;
  readonly #rest: Rest;
  readonly #tasks: Task[] = [];
  #sequence: Task | null = null;
  #degaussing: Task | null = null;
  #upkeep: Upkeep | undefined;
  #chipWatch: ChipWatch | undefined;
  #resting = false;
  #busWasStuck = false;
  #state: PowerState = "standby";
  #startAfterStop = false;

  constructor(parts: PowerParts) {
    this.#parts = parts;
    this.#rest = parts.rest ?? new Rest(parts.board.clock, parts.log, "power");
    parts.board.onGuardLatch = () => parts.scheduler.guard(() => this.heedGuard());
  }

  get state(): PowerState {
    return this.#state;
  }

  /** From being switched on until the supply is off again. */
  get supplied(): boolean {
    return this.#state !== "standby" && this.#state !== "protect";
  }

  /** It has been switched on, but the supply must stay off for a while yet. */
  get resting(): boolean {
    return this.#resting;
  }

  /** How long the start still waits for the tube. */
  get coolingMs(): number {
    return this.#resting ? this.#rest.coolingMs(this.#parts.board.profile.power) : 0;
  }

  /** Why the set has stopped. */
  get faultInWords(): string | null {
    const { fault } = this;
    const { chip } = this.#parts.board;
    if (this.reportedByChip && (fault === "xray" || fault === "verticalFailure"))
      return `${FAULTS[fault].meaning}, as the ${chip.name} reports`;
    if (fault !== "bus") return fault && FAULTS[fault].meaning;
    const part = `the ${chip.name} at ${addressInWords(chip.registers.address)}`;
    return this.#busWasStuck
      ? `a bus line is stuck low, SDA or SCL, so ${part} cannot be reached`
      : `${FAULTS.bus.meaning}: ${part}`;
  }

  get latched(): boolean {
    return this.#parts.log.counter("trips") >= TRIPS_TO_LATCH;
  }

  turnOn(): void {
    if (this.latched) throw new Refusal(LATCHED);
    this.#startAfterStop = this.#state === "stop";
    if (this.supplied) return;
    this.fault = null;
    this.starts++;
    this.#state = "start";
    this.#resting = true;
    this.#sequence = this.run(this.start());
  }

  turnOff(): void {
    this.#startAfterStop = false;
    this.fault = null;
    if (this.#state === "protect") this.#state = "standby";
    if (this.#resting) this.cutOff();
    if (!this.supplied || this.#state === "stop") return;
    const isBooting = this.#state === "start";
    this.#state = "stop";
    // A chip that has not been set up cannot be stopped in order, so the start goes on that far.
    if (isBooting) return;
    this.#sequence?.cancel();
    this.darken();
    this.#parts.log.save();
    this.#sequence = this.run(this.stop());
  }

  /** Call it now and then. */
  tend(): void {
    if (!this.supplied) this.#rest.forgetHeat(this.#parts.board.profile.power);
  }

  /** Waits out the start and the warm-up. */
  *whenOn(): Work {
    while (this.supplied && this.#state !== "on") yield 10;
    if (this.#state !== "on") throw this.whyNotOn();
  }

  whyNotOn(): Refusal {
    return new Refusal(
      this.fault ? `the set has stopped: ${this.faultInWords}` : 'the set is off; use "power on"',
    );
  }

  /** Everything off, now. It is safe in any state and needs nothing of the bus. */
  cutOff(): void {
    this.shutDown();
  }

  private heedGuard(): void {
    if (this.supplied && !this.#resting) this.shutDown();
  }

  private trip(fault: FaultName, reportedByChip = false): void {
    this.#busWasStuck = this.#parts.board.bus.stuck;
    this.#parts.picture.hold("power", true);
    this.shutDown(fault, reportedByChip);
  }

  /** If the guard has latched, that came first and is the fault. */
  private shutDown(ownFault?: FaultName, reportedByChip = false): void {
    const { board, picture, frontEnd, log } = this.#parts;
    const { beat } = this.#parts.scheduler;
    const verdict = board.guard.disarm();
    const fault = verdict === undefined ? ownFault : faultOf(verdict);
    board.lineDrive?.set(false);
    board.supply.set(false);
    board.degauss?.set(false);
    this.#rest.noteOff(board.profile.power);
    this.#resting = false;
    // While the supply dies away the chip can still blank the spot.
    this.darken();
    // A soft stop drives the guns hard, which a collapsed raster must not get.
    if (board.chip.abilities.softStopMs && (fault === "verticalFailure" || fault === "flatRamp"))
      picture.detach();
    picture.update({ lineDrive: false });
    picture.detach();
    picture.endService();
    board.pip?.powerDown();
    frontEnd?.tuner.forget();
    for (const task of this.#tasks.splice(0)) task.cancel();
    this.#state = fault ? "protect" : "standby";
    beat.ignore(this.#upkeep);
    beat.ignore(this.#chipWatch);
    beat.stir();
    if (!fault) return;
    this.fault = fault;
    this.reportedByChip = reportedByChip && verdict === undefined;
    this.#startAfterStop = false;
    noteFault(log, fault, this.faultInWords!);
    log.saveAtOnce();
    this.onTrip?.(fault);
  }

  private darken(): void {
    this.#parts.picture.hold("power", true);
    this.#parts.viewer.suspend();
  }

  private run(work: Work): Task {
    const task = this.#parts.scheduler.spawn(work);
    this.#tasks.push(task);
    return task;
  }

  /** An input that has no grace, and so would trip the set as soon as it was on. */
  private standingFault(): FaultName | undefined {
    const { profile, protection } = this.#parts.board;
    return PROTECTION_NAMES.find(
      (name) => profile.protection[name]?.startGraceMs === 0 && protection[name]!.isActive(),
    );
  }

  private *rest(): Work {
    const { board, settings } = this.#parts;
    const supply = board.profile.power;
    yield this.#rest.remainingMs(supply);
    this.#rest.expectHeat(supply);
    while (settings.saving) yield 2;
  }

  /** Switches the supply on and takes charge of the chip. Returns what prevented that. */
  private *boot(): Work<FaultName | undefined> {
    const { board, picture } = this.#parts;
    const { clock, bus, profile } = board;
    const fault = this.standingFault();
    if (fault) return fault;
    this.#resting = false;
    this.#rest.noteOn();
    board.guard.arm();
    board.supply.set(true);
    this.#upkeep = new Upkeep(board, picture, () => this.trip("bus"));
    this.#parts.scheduler.beat.listen(this.#upkeep);
    this.#degaussing = this.run(this.degauss());
    yield profile.power.supplySettleMs;
    // A restart in the middle of a transfer can leave a device holding the data line.
    bus.recover();
    const isGated = board.lineDrive || board.chip.abilities.wakesInStandby;
    const deadlineMs = clock.nowMs() + BOOT_TIMEOUT_MS[isGated ? "gated" : "ungated"];
    while (!(yield* this.setUpChip())) {
      if (clock.nowMs() > deadlineMs) return board.chip.health?.obstacle ?? "bus";
      picture.detach();
      picture.update({ lineDrive: false });
      yield 2;
    }
    return undefined;
  }

  private *setUpChip(): Work<boolean> {
    const { board, picture } = this.#parts;
    if (!(yield* board.chip.bootInSteps())) return false;
    yield* picture.catchUp();
    if (!picture.attach()) return false;
    yield 0;
    // A soft start is of no use behind a shut gate.
    if (board.chip.abilities.wakesInStandby) board.lineDrive?.set(true);
    return picture.update({ lineDrive: true });
  }

  private *start(): Work {
    const { board, picture, viewer, settings, log } = this.#parts;
    let fault = this.standingFault();
    if (!fault) yield* this.rest();
    // An erase would leave the chip on its random registers for 45 ms more.
    fault ??= yield* settings.withFlashIdle(this.boot());
    if (fault) return this.trip(fault, !this.#resting && fault === board.chip.health?.obstacle);
    // A chip that is still waking does not answer, and that is no fault.
    board.bus.failures.clear();
    this.#upkeep!.startRefresh();
    this.watchChip();
    if (this.#state === "stop") return yield* this.stop();
    board.lineDrive?.set(true);
    this.#tasks.push(this.#parts.scheduler.spawnChore(this.watchRamp()));
    log.keepFlag("untried", false);
    this.#state = "warm-up";
    viewer.resume();
    yield board.profile.power.warmUpMs;
    picture.hold("power", false);
    this.#state = "on";
  }

  private *stop(): Work {
    const { board, picture } = this.#parts;
    yield STOP_STEP_MS;
    const { softStopMs } = board.chip.abilities;
    if (softStopMs) {
      picture.update({ lineDrive: false });
      yield softStopMs;
    }
    board.lineDrive?.set(false);
    picture.update({ lineDrive: false });
    yield STOP_STEP_MS;
    // A coil that is cut at full current can magnetise the mask.
    while (board.degauss && this.#degaussing?.running) yield 10;
    this.cutOff();
    if (this.#startAfterStop) this.turnOn();
  }

  private *degauss(): Work {
    const { degauss, profile } = this.#parts.board;
    degauss?.set(true);
    yield profile.power.degaussMs;
    degauss?.set(false);
  }

  private watchChip(): void {
    const { board, log, scheduler } = this.#parts;
    const { health } = board.chip;
    if (!health) return;
    const shouldScan = (): boolean => this.#state !== "stop";
    const trip = (fault: FaultName): void => this.trip(fault, true);
    this.#chipWatch = new ChipWatch({ clock: board.clock, health, log, shouldScan, trip });
    scheduler.beat.listen(this.#chipWatch);
  }

  private *watchRamp(): Work {
    const { board, picture } = this.#parts;
    if (!isRampWatched(board.profile)) return;
    const yoke = board.profile.yoke!;
    const shouldScan = (): boolean =>
      this.#state !== "stop" && !picture.mode.serviceLine && !board.chip.health?.obstacle;
    yield* untilRampIsFlat({ clock: board.clock, input: board.yokeVoltage!, yoke, shouldScan });
    this.trip("flatRamp");
  }
}

freezeGenerators(Power);
