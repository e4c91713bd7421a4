import {
  type StoreTunedParts,
  moveProgramme,
  removeProgramme,
  storeTuned,
  updateProgramme,
} from "../modules/operations/edit-programmes.js";
import type { Work } from "../modules/support/tasks.js";
import type { Programme } from "../modules/tuning/programmes.js";

export { encodeName, MAX_NAME_BYTES } from "../modules/support/names.js";
export * from "../modules/tuning/programmes.js";

export class ProgrammeEditor {
  readonly #parts: StoreTunedParts;

  constructor(receiver: StoreTunedParts) {
    receiver.jobs.requireIdle();
    this.#parts = receiver;
  }

  update(number: number, changes: Partial<Programme>): Work {
    return updateProgramme(this.#parts, number, changes).save();
  }

  move(from: number, to: number): Work {
    return moveProgramme(this.#parts, from, to).save();
  }

  remove(number: number): Work {
    return removeProgramme(this.#parts, number).save();
  }

  storeTuned(name?: string): Work<number> {
    return storeTuned(this.#parts, name);
  }
}
