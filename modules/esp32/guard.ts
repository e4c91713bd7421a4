import type { Guard, GuardPlan, GuardVerdict } from "../hardware/ports.js";
import type { Natives } from "./sdk.js";

/** `GUARD_STALLED` in guard-core.h. */
export const STALLED_CODE = 4;

export function verdictOf(code: number): GuardVerdict | undefined {
  return code < 0 ? undefined : code === STALLED_CODE ? "stall" : code;
}

function ignore(): void {}

export class Esp32Guard implements Guard {
  readonly #natives: Natives;

  constructor(natives: Natives, { inputs, outputs }: GuardPlan, onLatch: () => void) {
    this.#natives = natives;
    natives.resetGuard(onLatch);
    for (const { pin, activeLow } of outputs) natives.holdOutput(pin, activeLow);
    inputs.forEach((line, input) => {
      if (line) natives.watchInput(input, line.pin, line.activeLow, line.debounceMs, line.startGraceMs);
    });
  }

  arm(): void {
    this.#natives.armGuard();
  }

  renew(): void {
    this.#natives.renewGuard();
  }

  excuse(input: number, forMs: number): void {
    this.#natives.excuseInput(input, forMs);
  }

  write(pin: number, high: boolean): void {
    this.#natives.writeGuarded(pin, high);
  }

  disarm(): GuardVerdict | undefined {
    return verdictOf(this.#natives.disarmGuard());
  }

  close(): void {
    this.#natives.resetGuard(ignore);
  }
}
