import { Debouncer } from "./debouncer.js";
import type { Sense } from "./lines.js";
import type { Clock, Guard, GuardPlan, GuardVerdict, OutputPin, Timer } from "./ports.js";

const SAMPLE_EVERY_MS = 5;

export interface ScriptGuardParts {
  readonly clock: Clock;
  /** In the order of the plan's. */
  readonly inputs: readonly (Sense | undefined)[];
  readonly outputs: readonly OutputPin[];
}

/** Stands in on hardware that has no guard. It stops when the script does, so it has no leave to withdraw. */
export class ScriptGuard implements Guard {
  readonly #parts: ScriptGuardParts;
  readonly #plan: GuardPlan;
  readonly #timer: Timer;
  #debouncers: readonly (Debouncer | undefined)[] = [];
  #verdict: number | undefined;

  constructor(parts: ScriptGuardParts, plan: GuardPlan, onLatch: () => void) {
    this.#parts = parts;
    this.#plan = plan;
    this.#timer = parts.clock.createTimer(() => {
      const nowMs = parts.clock.nowMs();
      const input = this.#debouncers.findIndex((each, at) =>
        each?.confirms(parts.inputs[at]!.isActive(), nowMs),
      );
      if (input < 0) return this.#timer.start(SAMPLE_EVERY_MS);
      this.disarm();
      this.#verdict = input;
      onLatch();
    });
  }

  arm(): void {
    this.#debouncers = this.#plan.inputs.map(
      (line) => line && new Debouncer(line, this.#parts.clock.nowMs()),
    );
    this.#timer.start(0);
  }

  renew(): void {}

  excuse(input: number, forMs: number): void {
    this.#debouncers[input]?.ignoreUntil(this.#parts.clock.nowMs() + forMs);
  }

  write(pin: number, high: boolean): void {
    const at = this.#plan.outputs.findIndex((line) => line.pin === pin);
    if (this.#verdict === undefined) this.#parts.outputs[at].write(high);
  }

  disarm(): GuardVerdict | undefined {
    const verdict = this.#verdict;
    this.#verdict = undefined;
    this.#timer.stop();
    this.#plan.outputs.forEach(({ activeLow }, at) => this.#parts.outputs[at].write(activeLow));
    return verdict;
  }

  close(): void {
    this.disarm();
  }
}
