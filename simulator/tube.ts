import { clamp } from "./arithmetic.js";
import type { FaultInputs } from "./faults.js";
import { SLOWEST_SAFE_LINE_HZ } from "./line-rate.js";
import type { JungleChip } from "./models/jungle-chip.js";
import { Relays } from "./relays.js";
import type { Timeline } from "./timeline.js";

// The cathode's warmth is counted in milliseconds of heating.
const LIT_AT_WARMTH_MS = 4000;
const FULL_WARMTH_MS = 6000;
const COOLING_RATE = 0.1;

const VERTICAL_FAILURE_GRACE_MS = 1500;
const COLLAPSE_LIMIT_MS = 250;
const XRAY_LIMIT_MS = 300;
const SLOW_LINE_LIMIT_MS = 250;
/** Of a millisecond of exposure, how much a quiet one takes back. */
const RECOVERY_RATE = 0.5;

/** One kind of abuse, whose exposure adds up. It is recorded once for each spell that passes its limit. */
class AbuseWatch {
  readonly #log: string[];
  readonly #complaint: string;
  readonly #limitMs: number;
  #sinceMs = Infinity;
  #exposureMs = 0;
  #recorded = false;

  constructor(log: string[], complaint: string, limitMs: number) {
    this.#log = log;
    this.#complaint = complaint;
    this.#limitMs = limitMs;
  }

  /** Between `fromMs` and `toMs`, the condition held from `holdsFromMs` on. */
  observe(fromMs: number, toMs: number, holdsFromMs: number): void {
    const startMs = clamp(holdsFromMs, fromMs, toMs);
    if (startMs > fromMs) {
      this.#exposureMs = Math.min(this.#exposureMs, this.#limitMs) - RECOVERY_RATE * (startMs - fromMs);
      if (this.#exposureMs <= 0) {
        this.#exposureMs = 0;
        this.#sinceMs = Infinity;
        this.#recorded = false;
      }
    }
    if (startMs === toMs) return;
    this.#sinceMs = Math.min(this.#sinceMs, startMs);
    this.#exposureMs += toMs - startMs;
    if (!this.#recorded && this.#exposureMs > this.#limitMs) {
      this.#recorded = true;
      this.#log.push(`${this.#complaint}, from ${Math.round(this.#sinceMs)} ms`);
    }
  }
}

/** The picture tube: its warm-up, and a record of what would have harmed it or the viewer. */
export class Tube {
  /** Their abuse goes into the same record. */
  readonly relays: Relays;
  readonly #time: Timeline;
  readonly #chip: JungleChip;
  readonly #faults: FaultInputs;
  readonly #abuse: string[] = [];
  readonly #earlyPicture = new AbuseWatch(this.#abuse, "unblanked picture before setup", 0);
  readonly #brightLine = new AbuseWatch(this.#abuse, "collapsed raster left bright", COLLAPSE_LIMIT_MS);
  readonly #xrays = new AbuseWatch(this.#abuse, "line drive left on under an X-ray fault", XRAY_LIMIT_MS);
  readonly #slowLine = new AbuseWatch(this.#abuse, "line drive too slow", SLOW_LINE_LIMIT_MS);
  #warmthMs = 0;
  /** How much of its grace a vertical failure has used up. */
  #failedMs = 0;
  #settledToMs = 0;

  constructor(time: Timeline, chip: JungleChip, faults: FaultInputs) {
    this.#time = time;
    this.#chip = chip;
    this.#faults = faults;
    this.relays = new Relays(time, this.#abuse);
  }

  get abuse(): string[] {
    this.settle();
    return this.#abuse;
  }

  /** Whether the cathode is hot enough to give a picture. */
  get lit(): boolean {
    this.settle();
    return this.#warmthMs >= LIT_AT_WARMTH_MS;
  }

  /** When it will be, if the supply stays on. */
  get litAtMs(): number {
    this.settle();
    return this.#time.nowMs + Math.max(0, LIT_AT_WARMTH_MS - this.#warmthMs);
  }

  /** Accounts for the time since the last call. Call it before anything changes. */
  settle(): void {
    const fromMs = this.#settledToMs;
    const toMs = this.#time.nowMs;
    if (toMs === fromMs) return;
    this.#settledToMs = toMs;
    const chip = this.#chip;
    const lineDrive = chip.lineDrive;

    const litFromMs = fromMs + Math.max(0, LIT_AT_WARMTH_MS - this.#warmthMs);
    const visibleFromMs = lineDrive && (!chip.blanked || chip.floodsScreen) ? litFromMs : Infinity;
    const failed = this.#faults.isActive("verticalFailure");
    const failedFromMs = failed ? fromMs + VERTICAL_FAILURE_GRACE_MS - this.#failedMs : Infinity;
    const collapsedFromMs = chip.verticalStopped ? fromMs : failedFromMs;
    this.#earlyPicture.observe(fromMs, toMs, chip.fullyWritten ? Infinity : visibleFromMs);
    const bright = chip.bright || chip.floodsScreen;
    this.#brightLine.observe(fromMs, toMs, bright ? Math.max(visibleFromMs, collapsedFromMs) : Infinity);
    this.#xrays.observe(fromMs, toMs, lineDrive ? this.#faults.sinceMs("xray") : Infinity);
    // A rate this far out cannot be pulled in, so sync does not matter.
    this.#slowLine.observe(
      fromMs,
      toMs,
      lineDrive && chip.freeRunningHz < SLOWEST_SAFE_LINE_HZ ? fromMs : Infinity,
    );

    const failingMs = (toMs - fromMs) * (failed ? 1 : -RECOVERY_RATE);
    this.#failedMs = clamp(this.#failedMs + failingMs, 0, VERTICAL_FAILURE_GRACE_MS);
    this.#warmthMs = chip.powered
      ? Math.min(FULL_WARMTH_MS, this.#warmthMs + (toMs - fromMs))
      : Math.max(0, this.#warmthMs - (toMs - fromMs) * COOLING_RATE);
  }
}
