import type { Work } from "../modules/support/tasks.js";
import { restartController } from "../modules/update/restart.js";
import { Updater as CurrentUpdater, type UpdaterParts } from "../modules/update/updater.js";
import { standIn } from "./stand-in.js";

export * from "../modules/update/updater.js";

export class Updater extends CurrentUpdater {
  readonly #parts: UpdaterParts;

  constructor(television: UpdaterParts) {
    super(television);
    this.#parts = television;
  }

  restart(): Work {
    return restartController(this.#parts);
  }
}
standIn(Updater);
