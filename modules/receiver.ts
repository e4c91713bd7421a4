import { Dialogue } from "./alignment/dialogue.js";
import { Board } from "./board/board.js";
import type { Profile } from "./board/profile.js";
import { Controls } from "./controls/controls.js";
import { Timing } from "./detection/timing.js";
import { housekeeping } from "./diagnosis/housekeeping.js";
import type { Hardware } from "./hardware/ports.js";
import { Menus } from "./menu/menus.js";
import { Operator } from "./menu/operator.js";
import { Overlay } from "./menu/overlay.js";
import { Screen } from "./menu/screen.js";
import { Adjuster } from "./operations/adjuster.js";
import { Picture } from "./picture/picture.js";
import type { FaultLog } from "./power/fault-log.js";
import { FAULTS } from "./power/faults.js";
import { LATCHED, Power } from "./power/power.js";
import { watchFrontKeys } from "./remote/front-keys.js";
import { KeyRelay } from "./remote/key-relay.js";
import { RemoteControl } from "./remote/remote-control.js";
import type { Settings } from "./settings/settings.js";
import { freezeGenerators } from "./support/freeze.js";
import { Refusal } from "./support/refusal.js";
import { type Scheduler, supervised, type Task, type Work } from "./support/tasks.js";
import { FrontEnd } from "./tuning/front-end.js";
import { SleepTimer } from "./viewing/sleep-timer.js";
import { Sources } from "./viewing/sources.js";
import { Viewer } from "./viewing/viewer.js";

export const RESTARTS_TO_GIVE_UP = 3;

export interface Services {
  readonly hardware: Hardware;
  readonly scheduler: Scheduler;
  readonly settings: Settings;
  readonly log: FaultLog;
}

/** Everything that exists only once a board profile says what the set is. */
export class Receiver {
  readonly scheduler: Scheduler;
  readonly settings: Settings;
  readonly log: FaultLog;
  readonly board: Board;
  readonly timing = new Timing();
  readonly controls: Controls;
  readonly picture: Picture;
  readonly sources: Sources;
  readonly frontEnd?: FrontEnd;
  readonly viewer: Viewer;
  readonly power: Power;
  readonly adjuster = new Adjuster(this);
  readonly dialogue = new Dialogue(this);
  readonly sleep: SleepTimer;
  readonly remote: RemoteControl;
  readonly operator = new Operator(this);
  readonly menus = new Menus(this);
  readonly overlay = new Overlay(this);
  readonly screen = new Screen(this);
  /** What has the set to itself, in words. */
  runningJob: string | null = null;

  readonly #keyRelay: KeyRelay;
  readonly #chores: Task[];

  constructor(
    { hardware, scheduler, settings, log }: Services,
    profile: Profile,
    board = new Board(hardware, profile),
  ) {
    this.scheduler = scheduler;
    this.settings = settings;
    this.log = log;
    this.board = board;
    this.controls = new Controls(profile, this.board.chip.controls, settings);
    this.picture = new Picture(this.board, this.controls);
    this.sources = new Sources(profile, settings);
    this.frontEnd = profile.tuner && new FrontEnd(this.board, settings, this.timing);
    this.viewer = new Viewer(this);
    this.power = new Power(this);
    const { clock, keys } = this.board;
    this.sleep = new SleepTimer(clock);
    const relay = new KeyRelay(scheduler, (key, heldMs) => this.operator.press(key, heldMs, "remote"));
    this.#keyRelay = relay;
    this.remote = new RemoteControl(clock, this.controls, settings.remote, (key, heldMs) =>
      relay.take(key, heldMs),
    );
    this.board.onIrFrame = (timingsUs) =>
      scheduler.guard(() => {
        relay.flush();
        this.remote.receive(timingsUs);
      });
    const chores = [housekeeping(this), this.screen.run()];
    if (keys)
      chores.push(watchFrontKeys(keys, clock, (key, heldMs) => this.operator.press(key, heldMs, "front")));
    this.#chores = chores.map((work) => scheduler.spawn(work));
  }

  get inRestartLoop(): boolean {
    return this.log.counter("restarts") >= RESTARTS_TO_GIVE_UP;
  }

  /** Why the set shows nothing, where the firmware knows. */
  get problem(): string | null {
    const { fault, latched, supplied } = this.power;
    if (fault) return FAULTS[fault].meaning;
    if (supplied) return this.viewer.problem;
    if (latched) return LATCHED;
    if (this.log.counter("trips") > 0) return 'protection has tripped; see "log" before switching on';
    return this.inRestartLoop
      ? 'the controller keeps restarting, so the set stays in standby; see "log"'
      : null;
  }

  /** Does what the owner has asked for when the mains comes back. */
  followMainsReturn(): void {
    const { controls, sources } = this;
    const wish = controls.preference("mains-return");
    const input = controls.preference("mains-input") as string;
    if (input !== "last") sources.last = { ...sources.last, input };
    const wanted = wish === "on" || (wish === "last" && this.settings.user.get(["wasOn"]) === true);
    // After a trip it waits for a person, even across a power cut.
    if (wanted && this.log.counter("trips") === 0 && !this.inRestartLoop) this.power.turnOn();
  }

  switchOn(): void {
    this.power.turnOn();
    if (this.inRestartLoop) {
      this.log.setCounter("restarts", 0);
      this.log.save();
    }
    this.rememberPowerState(true);
  }

  switchOff(): void {
    this.rememberPowerState(false);
    this.power.turnOff();
  }

  /** Only where the owner wants the last state back is it worth a write. */
  rememberPowerState(on: boolean): void {
    if (this.controls.preference("mains-return") !== "last") return;
    this.settings.user.set(["wasOn"], on);
    this.settings.saveSoon(this.settings.user);
    this.settings.saveDueNow();
  }

  /** Waits out the start and the warm-up. */
  *whenOn(): Work {
    const { power } = this;
    while (power.supplied && power.state !== "on") yield 10;
    if (power.state !== "on") throw this.notOn();
  }

  requireIdle(): void {
    if (this.runningJob) throw new Refusal(`${this.runningJob} is running; wait for it or cancel it`, "busy");
  }

  requireFrontEnd(): FrontEnd {
    if (!this.frontEnd) throw new Refusal("this board has no tuner");
    return this.frontEnd;
  }

  /** Gives `work` the set to itself. It is cancelled if the set goes off; either way the picture comes back. */
  *job<Result>(name: string, work: Work<Result>): Work<Result> {
    this.requireIdle();
    this.runningJob = name;
    const { power } = this;
    try {
      yield* this.whenOn();
      const { starts } = power;
      return yield* supervised(work, () => {
        if (power.state !== "on" || power.starts !== starts) throw this.notOn();
      });
    } finally {
      this.runningJob = null;
      if (power.state === "on" || power.state === "warm-up") this.viewer.resume();
    }
  }

  /** For a change of many settings by code that cannot wait: they reach the chip over the next few turns. */
  changeGradually(change: () => void): void {
    this.picture.withoutLoading(change);
    this.scheduler.spawn(this.picture.reloadInSteps());
  }

  secondsSince(startedAtMs: number): number {
    return Math.round((this.board.clock.nowMs() - startedAtMs) / 10) / 100;
  }

  close(): void {
    this.power.cutOff();
    this.#keyRelay.close();
    this.operator.close();
    for (const task of this.#chores) task.cancel();
    this.board.close();
  }

  private notOn(): Refusal {
    const { fault } = this.power;
    return new Refusal(
      fault ? `the set has stopped: ${FAULTS[fault].meaning}` : 'the set is off; use "power on"',
    );
  }
}

freezeGenerators(Receiver);
