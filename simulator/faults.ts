import type { Fault } from "./chassis.js";
import type { Timeline } from "./timeline.js";

export const FAULTS: readonly Fault[] = ["xray", "verticalFailure", "beamCurrent", "supplyFailure"];

/** Which of the chassis's faults are present, and since when. */
export class FaultInputs {
  readonly #time: Timeline;
  readonly #sinceMs: Record<Fault, number> = {
    xray: Infinity,
    verticalFailure: Infinity,
    beamCurrent: Infinity,
    supplyFailure: Infinity,
  };

  constructor(time: Timeline) {
    this.#time = time;
  }

  set(fault: Fault, active: boolean): void {
    this.#sinceMs[fault] = active ? Math.min(this.#sinceMs[fault], this.#time.nowMs) : Infinity;
  }

  isActive(fault: Fault): boolean {
    return this.#sinceMs[fault] !== Infinity;
  }

  /** Infinity while the fault is absent. */
  sinceMs(fault: Fault): number {
    return this.#sinceMs[fault];
  }
}
