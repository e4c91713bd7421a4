import type { Crc32 } from "../modules/hardware/crc32.js";
import type { Flash } from "../modules/hardware/ports.js";
import { Settings as CurrentSettings, RECORD } from "../modules/settings/settings.js";
import { Store as CurrentStore } from "../modules/settings/store.js";
import type { Refusal } from "../modules/support/refusal.js";
import { finishNow, type Scheduler } from "../modules/support/tasks.js";
import { Programmes } from "../modules/tuning/programmes.js";
import "./methods.js";
import { standIn } from "./stand-in.js";

export * from "../modules/settings/area.js";
export * from "../modules/settings/settings.js";
export * from "../modules/settings/store.js";

export class Store extends CurrentStore {
  constructor(flash: Flash, crc32?: Crc32, { loadsLater = false } = {}) {
    super(flash, crc32);
    if (!loadsLater) finishNow(this.load());
  }
}
standIn(Store);

/** The programme list was one of the settings' own records. */
export function adoptProgrammes(settings: CurrentSettings, programmes: Programmes): void {
  Object.assign(settings, {
    programmes,
    load: () => CurrentSettings.prototype.load.call(settings, programmes),
  });
}

export class Settings extends CurrentSettings {
  declare readonly programmes: Programmes;

  constructor(
    flash: Flash,
    scheduler: Scheduler,
    onFailure: (refusal: Refusal) => void,
    crc32?: Crc32,
    { loadsLater = false } = {},
  ) {
    super(flash, scheduler, onFailure, crc32);
    adoptProgrammes(this, new Programmes(RECORD.programmes));
    if (!loadsLater) finishNow(this.load());
  }
}
standIn(Settings);
