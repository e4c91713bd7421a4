import type { Fitted } from "../fitting/fitting.js";
import type { Hardware } from "../hardware/ports.js";
import type { Power } from "../power/power.js";
import type { Settings } from "../settings/settings.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Work } from "../support/tasks.js";

export interface RestartParts {
  readonly console: { lend(borrower: (bytes: Uint8Array) => void): Work };
  readonly fitting: Fitted<{ readonly power: Power }>;
  readonly hardware: Pick<Hardware, "system">;
  readonly settings: Settings;
}

/** Also for before the bootloader checks an image, which takes longer than the guard's leave. */
export function* standBy({ fitting }: Pick<RestartParts, "fitting">): Work {
  const power = fitting.current?.power;
  while (power?.supplied) {
    power.turnOff();
    yield 10;
  }
}

/** In order: the console deaf and drained, the set in standby, the settings saved. */
export function* restartController(parts: RestartParts): Work {
  const { hardware, settings } = parts;
  yield* parts.console.lend(() => {});
  yield* standBy(parts);
  settings.saveDueNow();
  while (settings.saving) yield 10;
  parts.fitting.current?.power.cutOff();
  hardware.system.restart();
}

freezeGenerators(standBy, restartController);
