/** The methods that 0.1.0 had. They go on the classes themselves, because the firmware makes its own instances. */
import { BusChip } from "../chips/bus-chip.js";
import type { FieldRow } from "../chips/chip.js";
import { RegisterPanel } from "../chips/register-panel.js";
import type { Input } from "../modules/board/profile.js";
import { Arguments } from "../modules/console/arguments.js";
import { LineEditor } from "../modules/console/line-editor.js";
import { Picture } from "../modules/picture/picture.js";
import { FaultLog } from "../modules/power/fault-log.js";
import { Area } from "../modules/settings/area.js";
import type { Saveable } from "../modules/settings/document.js";
import { Settings } from "../modules/settings/settings.js";
import { parseJsonInSteps } from "../modules/support/parse-json.js";
import { finishNow, type Work } from "../modules/support/tasks.js";

declare module "../chips/chip.js" {
  interface Chip {
    boot(): boolean;
  }
  interface Registers {
    dump(): FieldRow[];
  }
}

declare module "../chips/bus-chip.js" {
  interface BusChip {
    boot(): boolean;
  }
}

BusChip.prototype.boot = function () {
  return finishNow(this.bootInSteps());
};

declare module "../chips/register-panel.js" {
  interface RegisterPanel {
    dump(): FieldRow[];
  }
}

RegisterPanel.prototype.dump = function () {
  return [...this.rows()];
};

declare module "../modules/console/arguments.js" {
  interface Arguments {
    json(what: string): unknown;
  }
}

Arguments.prototype.json = function (what) {
  return finishNow(parseJsonInSteps(this.jsonText(what), what));
};

declare module "../modules/console/line-editor.js" {
  interface LineEditor {
    feed(bytes: Uint8Array): void;
  }
}

LineEditor.prototype.feed = function (bytes) {
  for (let index = 0; index < bytes.length;) index += this.feedSome(bytes.subarray(index));
};

declare module "../modules/picture/picture.js" {
  interface Picture {
    selectInput(input: Input): void;
    reloadInSteps(): Work;
  }
}

Picture.prototype.selectInput = function (input) {
  finishNow(this.selectInputInSteps(input));
};

Picture.prototype.reloadInSteps = Picture.prototype.catchUp;

declare module "../modules/power/fault-log.js" {
  interface FaultLog {
    clear(): void;
  }
}

FaultLog.prototype.clear = function () {
  // The save is left unstarted: that was up to the caller.
  this.empty();
};

declare module "../modules/settings/area.js" {
  interface Area {
    scan(): void;
  }
}

Area.prototype.scan = function () {
  finishNow(this.scanInSteps());
};

declare module "../modules/settings/settings.js" {
  interface Settings {
    saveBlocking(record: Saveable): void;
  }
}

Settings.prototype.saveBlocking = function (record) {
  finishNow(this.saveAheadOfOthers(record));
};
