import type { Alarm, Timeline } from "../timeline.js";

export type LineState = "off" | "starting" | "running" | "stopping";

const SOFT_START_MS = 50;
const DISCHARGE_MS = 100;
const DARK_STOP_MS = 50;
const PROBE_DELAY_MS = 500;
const BLACK_CURRENT_SETTLE_MS = 800;
/** Assumed: how long a flashover holds the protection pin up. */
const FLASH_MS = 20;

export interface LineSurroundings {
  readonly time: Timeline;
  /** How long the vertical stage, which the line transformer feeds, takes to give its guard pulses. */
  readonly verticalRiseMs: number;
  /** When the cathodes will be hot enough to draw the measuring current. */
  readonly litAtMs: () => number;
  readonly beforeChange: () => void;
  readonly onStart: () => void;
}

/** A Philips processor's line output: soft start, soft stop, the flash cut, and the dark start that follows. */
export class PhilipsLine {
  readonly #around: LineSurroundings;
  readonly #nextStage: Alarm;
  readonly #release: Alarm;
  #stage: LineState | "discharging" | "flashed" = "off";
  #wanted = false;
  #dark = true;
  #verticalFromMs = Infinity;

  constructor(around: LineSurroundings) {
    this.#around = around;
    this.#nextStage = around.time.createInterrupt(() => this.#advance());
    this.#release = around.time.createInterrupt(() => {
      around.beforeChange();
      this.#dark = false;
    });
  }

  get state(): LineState {
    const stage = this.#stage;
    return stage === "flashed" ? "off" : stage === "discharging" ? "stopping" : stage;
  }

  /** The guns are driven fully, to empty the EHT capacitor. */
  get discharging(): boolean {
    return this.#stage === "discharging";
  }

  /** The chip blanks the picture by itself. */
  get dark(): boolean {
    return this.#dark || this.#stage !== "running";
  }

  get feedsVerticalStage(): boolean {
    return this.#around.time.nowMs >= this.#verticalFromMs;
  }

  /** A soft stop that has begun runs to its end before the line starts again. */
  follow(wanted: boolean): void {
    this.#wanted = wanted;
    if (wanted && this.#stage === "off") this.#start();
    else if (!wanted && this.#stage === "flashed") this.cut();
    else if (!wanted && (this.#stage === "starting" || this.#stage === "running"))
      this.#enter("discharging", DISCHARGE_MS);
  }

  /** Off at once, as on a reset. */
  cut(): void {
    this.#enter("off", Infinity);
    this.#around.time.disarm(this.#release);
    this.#wanted = false;
    this.#dark = true;
    this.#verticalFromMs = Infinity;
  }

  /** Too short a gap for the vertical stage or the black-current loop to notice. */
  flash(): void {
    if (this.#stage !== "off") this.#enter("flashed", FLASH_MS);
  }

  #start(): void {
    const { time, verticalRiseMs, litAtMs, onStart } = this.#around;
    this.#enter("starting", SOFT_START_MS);
    this.#verticalFromMs = time.nowMs + verticalRiseMs;
    time.arm(this.#release, Math.max(time.nowMs + PROBE_DELAY_MS, litAtMs()) + BLACK_CURRENT_SETTLE_MS);
    onStart();
  }

  #advance(): void {
    const wanted = this.#wanted;
    if (this.#stage === "starting") return this.#enter("running", Infinity);
    if (this.#stage === "discharging") return this.#enter("stopping", DARK_STOP_MS);
    if (this.#stage === "flashed" && wanted) return this.#enter("starting", SOFT_START_MS);
    this.cut();
    this.follow(wanted);
  }

  #enter(stage: LineState | "discharging" | "flashed", forMs: number): void {
    const { time, beforeChange } = this.#around;
    beforeChange();
    this.#stage = stage;
    time.arm(this.#nextStage, time.nowMs + forMs);
  }
}
