import type { GuardVerdict, ResetReason, System } from "../hardware/ports.js";
import { verdictOf } from "./guard.js";
import type { BoardPins } from "./pins.js";
import type { Natives } from "./sdk.js";

/** By `esp_reset_reason_t`. The reset pin reads as power; the other codes do not occur, or mean a fault. */
const RESET_REASONS: Readonly<Record<number, ResetReason | undefined>> = Object.freeze({
  1: "power",
  3: "software",
  4: "crash",
  5: "watchdog", // interrupt
  6: "watchdog", // task
  9: "brownout",
});
/** The RTC watchdog also bites at power-on, where the flash is slow to wake or the silicon is revision 0. */
const RTC_WATCHDOG = 7;

function resetReasonOf(natives: Natives): ResetReason {
  const code = natives.resetCode();
  if (code === RTC_WATCHDOG) return natives.wasRunning() ? "watchdog" : "power";
  return RESET_REASONS[code] ?? "crash";
}

export class Esp32System implements System {
  readonly resetReason: ResetReason;
  readonly lastWords: string | undefined;
  readonly guardVerdict: GuardVerdict | undefined;
  readonly #natives: Natives;
  readonly #pins: BoardPins;

  constructor(natives: Natives, pins: BoardPins) {
    this.#natives = natives;
    this.#pins = pins;
    this.resetReason = resetReasonOf(natives);
    this.lastWords = (this.resetReason === "crash" && natives.lastWords()) || undefined;
    const verdict = verdictOf(natives.takeKeptVerdict());
    this.guardVerdict = this.resetReason === "power" ? undefined : verdict;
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
