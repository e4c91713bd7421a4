import { JsonGate } from "./backup/json-gate.js";
import { Restorer } from "./backup/restorer.js";
import type { Board } from "./board/board.js";
import { COMMAND_FAMILIES, COMMAND_NAMES, COMMANDS } from "./console/commands/index.js";
import { ServiceConsole } from "./console/console.js";
import { RegisterService } from "./diagnosis/register-service.js";
import { Fitting } from "./fitting/fitting.js";
import type { Crc32 } from "./hardware/crc32.js";
import type { Hardware } from "./hardware/ports.js";
import { FaultLog } from "./power/fault-log.js";
import { Rest } from "./power/rest.js";
import { Receiver } from "./receiver.js";
import { RECORD, Settings } from "./settings/settings.js";
import { loadAndStartUp, stopForBug } from "./start-up.js";
import type { Refusal } from "./support/refusal.js";
import { Scheduler } from "./support/tasks.js";
import { Programmes } from "./tuning/programmes.js";
import { Updater } from "./update/updater.js";

/**
 * The firmware: the parts that exist with or without a board, wired together. Each part is handed this object
 * under an interface of its own, which names all that it may touch.
 */
export class Television {
  readonly hardware: Hardware;
  readonly crc32: Crc32;
  readonly scheduler: Scheduler;
  readonly settings: Settings;
  readonly programmes = new Programmes(RECORD.programmes);
  readonly log: FaultLog;
  readonly rest: Rest;
  readonly fitting: Fitting<Receiver> = new Fitting(this, (board) => this.assemble(board));
  readonly console: ServiceConsole<Television>;
  readonly updater: Updater;
  readonly jsonGate: JsonGate = new JsonGate(this);
  readonly restorer: Restorer = new Restorer(this);
  readonly registerService: RegisterService = new RegisterService(this.fitting);

  /** Starts the firmware in short turns of the event loop. Requests wait until it is up. */
  static boot(hardware: Hardware): Television {
    const television = new Television(hardware);
    television.console.holdRequests();
    television.scheduler.spawn(loadAndStartUp(television));
    return television;
  }

  protected constructor(hardware: Hardware) {
    this.hardware = hardware;
    this.scheduler = new Scheduler(hardware.clock, (error) => stopForBug(this, error));
    const { codecs } = hardware;
    this.crc32 = (bytes, previous) => codecs.crc32(bytes, previous);
    const notify = ({ message }: Refusal): void => this.console.notice(message);
    this.settings = new Settings(hardware.flash, this.scheduler, notify, this.crc32);
    this.log = new FaultLog(this.settings);
    this.rest = new Rest(hardware.clock, this.log, hardware.system.resetReason);
    this.console = new ServiceConsole<Television>(this, COMMANDS, COMMAND_NAMES, COMMAND_FAMILIES);
    this.updater = new Updater(this);
  }

  protected assemble(board: Board): Receiver {
    return new Receiver(this, board);
  }
}
