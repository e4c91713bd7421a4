import type { GuardPlan, GuardVerdict } from "../modules/hardware/ports.js";

const LEAVE_MS = 250;
/** Of an active millisecond, how much a quiet one takes back. */
const DRAIN_SHARE = 0.5;

/** The guard's decisions. A test holds it to modules/esp32/guard-core.c, tick by tick. */
export class GuardCore {
  armed = false;
  verdict: GuardVerdict | undefined;
  readonly plan: GuardPlan;
  readonly #activeMs: number[];
  readonly #blindUntilMs: number[];
  #nowMs = 0;
  #leaveEndsMs = 0;

  constructor(plan: GuardPlan) {
    this.plan = plan;
    this.#activeMs = Array.from(plan.inputs, () => 0);
    this.#blindUntilMs = Array.from(plan.inputs, () => 0);
  }

  arm(): void {
    if (this.armed || this.verdict !== undefined) return;
    this.armed = true;
    this.#activeMs.fill(0);
    this.plan.inputs.forEach(
      (line, at) => (this.#blindUntilMs[at] = this.#nowMs + (line?.startGraceMs ?? 0)),
    );
    this.renew();
  }

  renew(): void {
    this.#leaveEndsMs = this.#nowMs + LEAVE_MS;
  }

  excuse(input: number, forMs: number): void {
    this.#blindUntilMs[input] = Math.max(this.#blindUntilMs[input], this.#nowMs + forMs);
  }

  allows(pin: number, high: boolean): boolean {
    return this.armed || this.plan.outputs.some((line) => line.pin === pin && line.activeLow === high);
  }

  disarm(): GuardVerdict | undefined {
    const { verdict } = this;
    this.armed = false;
    this.verdict = undefined;
    return verdict;
  }

  /** Once a millisecond. Returns true as it latches. */
  tick(isHigh: (pin: number) => boolean): boolean {
    if (!this.armed) return false;
    this.#nowMs++;
    this.verdict = this.#confirmedInput(isHigh) ?? (this.#nowMs >= this.#leaveEndsMs ? "stall" : undefined);
    this.armed = this.verdict === undefined;
    return !this.armed;
  }

  #confirmedInput(isHigh: (pin: number) => boolean): number | undefined {
    const { inputs } = this.plan;
    for (let at = 0; at < inputs.length; at++) {
      const line = inputs[at];
      if (!line) continue;
      if (this.#nowMs > this.#blindUntilMs[at] && isHigh(line.pin) !== line.activeLow) {
        if (++this.#activeMs[at] >= line.debounceMs) return at;
      } else if (this.#activeMs[at] > 0) this.#activeMs[at] -= DRAIN_SHARE;
    }
    return undefined;
  }
}
