import type { Board as CurrentBoard } from "../modules/board/board.js";
import type { Profile } from "../modules/board/profile.js";
import type { Hardware } from "../modules/hardware/ports.js";
import { followMainsReturn } from "../modules/operations/mains-return.js";
import { rememberPowerState, switchOff, switchOn } from "../modules/operations/switching.js";
import { changeGradually } from "../modules/picture/picture.js";
import { inRestartLoop, problemOf } from "../modules/power/problem.js";
import * as current from "../modules/receiver.js";
import { secondsSince } from "../modules/support/progress.js";
import type { Work } from "../modules/support/tasks.js";
import { type FrontEnd, requireFrontEnd } from "../modules/tuning/front-end.js";
import { Board } from "./board.js";
import type { Menus, Overlay } from "./menu.js";
import type { Settings } from "./settings.js";

export { RESTARTS_TO_GIVE_UP } from "../modules/power/problem.js";

export interface Services extends Omit<current.Services, "programmes"> {
  readonly hardware: Hardware;
  readonly settings: Settings;
}

export class Receiver extends current.Receiver {
  declare readonly settings: Settings;
  // The pages are handed this very object.
  declare readonly menus: Menus & current.Receiver["menus"];
  declare readonly overlay: Overlay & current.Receiver["overlay"];

  constructor(
    { hardware, scheduler, settings, log, rest }: Services,
    profile: Profile,
    board: CurrentBoard = new Board(hardware, profile),
  ) {
    super({ scheduler, settings, programmes: settings.programmes, log, rest }, board);
  }

  get runningJob(): string | null {
    return this.jobs.running;
  }

  set runningJob(name: string | null) {
    this.jobs.running = name;
  }

  get inRestartLoop(): boolean {
    return inRestartLoop(this.log);
  }

  get problem(): string | null {
    return problemOf(this);
  }

  followMainsReturn(): void {
    followMainsReturn(this);
  }

  switchOn(): void {
    switchOn(this);
  }

  switchOff(): void {
    switchOff(this);
  }

  rememberPowerState(on: boolean): void {
    rememberPowerState(this, on);
  }

  whenOn(): Work {
    return this.power.whenOn();
  }

  requireIdle(): void {
    this.jobs.requireIdle();
  }

  requireFrontEnd(): FrontEnd {
    return requireFrontEnd(this);
  }

  job<Result>(name: string, work: Work<Result>): Work<Result> {
    return this.jobs.run(name, work);
  }

  changeGradually(change: () => void): void {
    changeGradually(this, change);
  }

  secondsSince(startedAtMs: number): number {
    return secondsSince(this.board.clock, startedAtMs);
  }
}
