import { Dialogue } from "./alignment/dialogue.js";
import type { Board } from "./board/board.js";
import { Controls } from "./controls/controls.js";
import { Timing } from "./detection/timing.js";
import { housekeeping } from "./diagnosis/housekeeping.js";
import { Menus } from "./menu/menus.js";
import { Operator } from "./menu/operator.js";
import { Overlay } from "./menu/overlay.js";
import { Screen } from "./menu/screen.js";
import { Adjuster } from "./operations/adjuster.js";
import { outliveTrip } from "./operations/mains-return.js";
import { Picture } from "./picture/picture.js";
import type { FaultLog } from "./power/fault-log.js";
import { Jobs } from "./power/jobs.js";
import { Power } from "./power/power.js";
import type { Rest } from "./power/rest.js";
import { frontKeysOf } from "./remote/front-keys.js";
import { FrontPanel } from "./remote/front-panel.js";
import { KeyRelay } from "./remote/key-relay.js";
import { RemoteControl } from "./remote/remote-control.js";
import type { Settings } from "./settings/settings.js";
import type { Scheduler, Task } from "./support/tasks.js";
import { FrontEnd } from "./tuning/front-end.js";
import type { Programmes } from "./tuning/programmes.js";
import { SleepTimer } from "./viewing/sleep-timer.js";
import { Sources } from "./viewing/sources.js";
import { Viewer } from "./viewing/viewer.js";

export interface Services {
  readonly scheduler: Scheduler;
  readonly settings: Settings;
  readonly programmes: Programmes;
  readonly log: FaultLog;
  readonly rest?: Rest;
}

/** The parts that exist only once a board profile says what the set is, wired together. */
export class Receiver {
  readonly scheduler: Scheduler;
  readonly settings: Settings;
  readonly programmes: Programmes;
  readonly log: FaultLog;
  readonly rest?: Rest;
  readonly board: Board;
  readonly timing = new Timing();
  readonly controls: Controls;
  readonly picture: Picture;
  readonly sources: Sources;
  readonly frontEnd?: FrontEnd;
  readonly viewer: Viewer;
  readonly power: Power;
  readonly jobs: Jobs = new Jobs(this);
  readonly adjuster: Adjuster = new Adjuster(this);
  readonly dialogue: Dialogue = new Dialogue(this);
  readonly sleep: SleepTimer;
  readonly remote: RemoteControl;
  readonly operator: Operator = new Operator(this);
  readonly menus: Menus<Receiver> = new Menus<Receiver>(this);
  readonly overlay: Overlay<Receiver> = new Overlay<Receiver>(this);
  readonly screen: Screen = new Screen(this);

  readonly #keyRelay: KeyRelay;
  readonly #frontPanel: FrontPanel | undefined;
  readonly #chores: Task[];
  #afterTrip: Task | undefined;

  constructor({ scheduler, settings, programmes, log, rest }: Services, board: Board) {
    const { profile } = board;
    this.scheduler = scheduler;
    this.settings = settings;
    this.programmes = programmes;
    this.log = log;
    this.rest = rest;
    this.board = board;
    this.controls = new Controls(profile, board.chip.controls, settings);
    this.picture = new Picture(board, this.controls);
    this.sources = new Sources(profile, settings, programmes);
    this.frontEnd = profile.tuner && new FrontEnd(board, settings, this.timing);
    this.viewer = new Viewer(this);
    this.power = new Power(this);
    this.power.onTrip = (fault) => {
      this.adjuster.probation.onTrip(fault);
      this.#afterTrip?.cancel();
      this.#afterTrip = scheduler.spawn(outliveTrip(this, fault));
    };
    const { clock, keys } = board;
    this.sleep = new SleepTimer(clock);
    const relay = new KeyRelay(scheduler, (key, heldMs) => this.operator.press(key, heldMs, "remote"));
    this.#keyRelay = relay;
    this.remote = new RemoteControl(
      clock,
      this.controls,
      settings.remote,
      (key, heldMs) => relay.take(key, heldMs),
      frontKeysOf(profile.keys),
    );
    board.onIrFrame = (timingsUs) =>
      scheduler.guard(() => {
        relay.flush();
        this.remote.receive(timingsUs);
      });
    this.#chores = [housekeeping(this), this.screen.run()].map((work) => scheduler.spawnChore(work, "alert"));
    this.#frontPanel =
      keys &&
      new FrontPanel(
        keys,
        scheduler,
        (key, heldMs) => this.operator.press(key, heldMs, "front"),
        (key) => log.record("key", `the front key ${key} is stuck down`),
      );
  }

  close(): void {
    this.power.cutOff();
    this.#afterTrip?.cancel();
    this.adjuster.probation.close();
    this.#keyRelay.close();
    this.#frontPanel?.close();
    this.operator.close();
    for (const task of this.#chores) task.cancel();
    this.board.close();
  }
}
