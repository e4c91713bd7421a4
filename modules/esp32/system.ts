import type { ResetReason, System } from "../hardware/ports.js";
import type { BoardPins } from "./pins.js";
import type { Natives } from "./sdk.js";

/** By `esp_reset_reason_t`. The reset pin reads as power; the other codes do not occur, or mean a fault. */
const RESET_REASONS: Readonly<Record<number, ResetReason | undefined>> = Object.freeze({
  1: "power",
  3: "software",
  4: "crash",
  5: "watchdog", // interrupt
  6: "watchdog", // task
  7: "watchdog", // RTC
  9: "brownout",
});

export class Esp32System implements System {
  readonly resetReason: ResetReason;
  readonly #natives: Natives;
  readonly #pins: BoardPins;

  constructor(natives: Natives, pins: BoardPins) {
    this.#natives = natives;
    this.#pins = pins;
    this.resetReason = RESET_REASONS[natives.resetCode()] ?? "crash";
    natives.trapAborts();
  }

  feedWatchdog(): void {
    this.#natives.feedWatchdog();
  }

  restart(): void {
    // The restart itself leaves GPIO as it is.
    this.#pins.floatAll();
    this.#natives.restart();
  }
}
