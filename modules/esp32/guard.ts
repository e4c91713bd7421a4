import type { Guard, GuardPlan, GuardVerdict } from "../hardware/ports.js";
import { EVENT } from "./events.js";
import type { Natives } from "./sdk.js";

/** `GUARD_STALLED` in guard-core.h. */
export const STALLED_CODE = 4;

export function verdictOf(code: number): GuardVerdict | undefined {
  return code < 0 ? undefined : code === STALLED_CODE ? "stall" : code;
}

export class Esp32Guard implements Guard {
  readonly #natives: Natives;
  #onLatch: (() => void) | undefined;

  constructor(natives: Natives, { inputs, outputs }: GuardPlan, onLatch: () => void) {
    this.#natives = natives;
    this.#onLatch = onLatch;
    natives.resetGuard();
    for (const { pin, activeLow } of outputs) natives.holdOutput(pin, activeLow);
    inputs.forEach((line, input) => {
      if (line) natives.watchInput(input, line.pin, line.activeLow, line.debounceMs, line.startGraceMs);
    });
  }

  arm(): void {
    this.#natives.wakeOn(EVENT.guard, () => this.#onLatch?.());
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
    this.#onLatch = undefined;
    this.#natives.resetGuard();
  }
}
