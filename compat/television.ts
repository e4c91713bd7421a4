import type { Board } from "../modules/board/board.js";
import type { Hardware } from "../modules/hardware/ports.js";
import type { Saveable } from "../modules/settings/document.js";
import { loadAndStartUp, startUp } from "../modules/start-up.js";
import { finishNow, type Work } from "../modules/support/tasks.js";
import * as current from "../modules/television.js";
import { restartController } from "../modules/update/restart.js";
import { COMMANDS, type ServiceConsole } from "./console.js";
import { Receiver } from "./receiver.js";
import { adoptProgrammes, type Settings } from "./settings.js";
import type { Updater } from "./update.js";

export class Television extends current.Television {
  declare readonly settings: Settings;
  declare readonly console: ServiceConsole;
  declare readonly updater: Updater;

  static override boot(hardware: Hardware): Television {
    const television = new Television(hardware, { loadsLater: true });
    television.console.holdRequests();
    television.scheduler.spawn(loadAndStartUp(television));
    return television;
  }

  constructor(hardware: Hardware, { loadsLater = false } = {}) {
    super(hardware);
    adoptProgrammes(this.settings, this.programmes);
    Object.assign(this.console, { commands: COMMANDS });
    Object.assign(this.updater, { restart: () => restartController(this) });
    if (!loadsLater) finishNow(this.settings.load());
  }

  get receiver(): Receiver | null {
    return this.fitting.current as Receiver | null;
  }

  set receiver(receiver: Receiver | null) {
    this.fitting.current = receiver;
  }

  get serviceMode(): boolean {
    return this.registerService.on;
  }

  set serviceMode(on: boolean) {
    this.registerService.on = on;
  }

  get starting(): boolean {
    return this.fitting.starting;
  }

  get problem(): string | null {
    return this.fitting.problem;
  }

  start(): void {
    this.scheduler.guard(() => finishNow(startUp(this)));
  }

  requireReceiver(): Receiver {
    return this.fitting.require() as Receiver;
  }

  loadBoard(json: unknown): Work {
    return this.fitting.load(json);
  }

  closeBoard(why?: string): Work {
    return this.fitting.close(why);
  }

  saveAndReopen(...records: Saveable[]): Work {
    return this.fitting.saveAndReopen(...records);
  }

  reopenBoard(): void {
    this.fitting.stopOpening();
    finishNow(this.fitting.open());
  }

  reopenBoardSoon(): void {
    this.fitting.reopenSoon();
  }

  opened(): Work {
    return this.fitting.opened();
  }

  protected override assemble(board: Board): Receiver {
    return new Receiver(this, board.profile, board);
  }
}
