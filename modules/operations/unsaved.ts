import type { Picture } from "../picture/picture.js";
import type { Saveable } from "../settings/document.js";
import type { Settings } from "../settings/settings.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Work } from "../support/tasks.js";

export interface UnsavedParts {
  readonly picture: Picture;
  readonly settings: Settings;
}

/** The records that an operation has changed in RAM. The operation says what is saved; its caller says only when. */
export class Unsaved {
  readonly #parts: UnsavedParts;
  readonly #records: readonly Saveable[];

  constructor(parts: UnsavedParts, ...records: Saveable[]) {
    this.#parts = parts;
    this.#records = records;
  }

  /** For a command, which saves before it replies. A failed save puts the old values back, on the screen too. */
  *save(): Work {
    const { picture, settings } = this.#parts;
    try {
      yield* settings.save(...this.#records);
    } finally {
      picture.reload();
    }
  }

  /** For a key, so that holding it makes one write instead of many. */
  saveSoon(): void {
    for (const record of this.#records) this.#parts.settings.saveSoon(record);
  }
}

freezeGenerators(Unsaved);
