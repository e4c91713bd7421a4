import { freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import { supervised, type Work } from "../support/tasks.js";
import type { Viewer } from "../viewing/viewer.js";
import type { Power } from "./power.js";

export interface JobParts {
  readonly power: Power;
  readonly viewer: Viewer;
}

/** Gives the set to one piece of long work at a time, such as a scan or an alignment. */
export class Jobs {
  /** What has the set to itself, in words. */
  running: string | null = null;
  readonly #parts: JobParts;

  constructor(parts: JobParts) {
    this.#parts = parts;
  }

  requireIdle(): void {
    if (this.running) throw new Refusal(`${this.running} is running; wait for it or cancel it`, "busy");
  }

  /** `work` is cancelled if the set goes off. However it ends, the picture comes back. */
  *run<Result>(name: string, work: Work<Result>): Work<Result> {
    this.requireIdle();
    this.running = name;
    const { power, viewer } = this.#parts;
    try {
      yield* power.whenOn();
      const { starts } = power;
      return yield* supervised(work, () => {
        if (power.state !== "on" || power.starts !== starts) throw power.whyNotOn();
      });
    } finally {
      this.running = null;
      if (power.state === "on" || power.state === "warm-up") viewer.resume();
    }
  }
}

freezeGenerators(Jobs);
