import type { FaultInputs } from "./faults.js";
import { SLOWEST_SAFE_LINE_HZ } from "./line-rate.js";
import type { JungleChip } from "./models/jungle-chip.js";
import type { Timeline } from "./timeline.js";

// The cathode's warmth is counted in milliseconds of heating.
const LIT_AT_WARMTH_MS = 4000;
const FULL_WARMTH_MS = 6000;
const COOLING_RATE = 0.1;

const SETUP_GRACE_MS = 20;
const VERTICAL_FAILURE_GRACE_MS = 1500;
const COLLAPSE_LIMIT_MS = 250;
const XRAY_LIMIT_MS = 300;
const SLOW_LINE_LIMIT_MS = 250;

/** One kind of abuse, recorded once for each unbroken spell that outlasts its limit. */
class AbuseWatch {
  readonly #log: string[];
  readonly #complaint: string;
  readonly #limitMs: number;
  #sinceMs = Infinity;
  #recorded = false;

  constructor(log: string[], complaint: string, limitMs: number) {
    this.#log = log;
    this.#complaint = complaint;
    this.#limitMs = limitMs;
  }

  /** Between `fromMs` and `toMs`, the condition held from `holdsFromMs` on. */
  observe(fromMs: number, toMs: number, holdsFromMs: number): void {
    if (holdsFromMs > fromMs) {
      this.#sinceMs = Infinity;
      this.#recorded = false;
    }
    if (holdsFromMs >= toMs) return;
    this.#sinceMs = Math.min(this.#sinceMs, Math.max(fromMs, holdsFromMs));
    if (!this.#recorded && toMs - this.#sinceMs > this.#limitMs) {
      this.#recorded = true;
      this.#log.push(`${this.#complaint}, from ${Math.round(this.#sinceMs)} ms`);
    }
  }
}

/** The picture tube: its warm-up, and a record of what would have harmed it or the viewer. */
export class Tube {
  readonly #time: Timeline;
  readonly #chip: JungleChip;
  readonly #faults: FaultInputs;
  readonly #abuse: string[] = [];
  readonly #earlyPicture = new AbuseWatch(this.#abuse, "unblanked picture before setup", 0);
  readonly #brightLine = new AbuseWatch(this.#abuse, "collapsed raster left bright", COLLAPSE_LIMIT_MS);
  readonly #xrays = new AbuseWatch(this.#abuse, "line drive left on under an X-ray fault", XRAY_LIMIT_MS);
  readonly #slowLine = new AbuseWatch(this.#abuse, "line drive too slow", SLOW_LINE_LIMIT_MS);
  #warmthMs = 0;
  #settledToMs = 0;

  constructor(time: Timeline, chip: JungleChip, faults: FaultInputs) {
    this.#time = time;
    this.#chip = chip;
    this.#faults = faults;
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

  /** Accounts for the time since the last call. Call it before anything changes. */
  settle(): void {
    const fromMs = this.#settledToMs;
    const toMs = this.#time.nowMs;
    if (toMs === fromMs) return;
    this.#settledToMs = toMs;
    const chip = this.#chip;
    const lineDrive = chip.lineDrive;

    const litFromMs = fromMs + Math.max(0, LIT_AT_WARMTH_MS - this.#warmthMs);
    const visibleFromMs = lineDrive && !chip.blanked ? litFromMs : Infinity;
    const overdueFromMs = chip.fullyWritten ? Infinity : chip.readyAtMs + SETUP_GRACE_MS;
    const collapsedFromMs = chip.verticalStopped
      ? fromMs
      : this.#faults.sinceMs("verticalFailure") + VERTICAL_FAILURE_GRACE_MS;
    this.#earlyPicture.observe(fromMs, toMs, Math.max(visibleFromMs, overdueFromMs));
    this.#brightLine.observe(fromMs, toMs, chip.bright ? Math.max(visibleFromMs, collapsedFromMs) : Infinity);
    this.#xrays.observe(fromMs, toMs, lineDrive ? this.#faults.sinceMs("xray") : Infinity);
    // A rate this far out cannot be pulled in, so sync does not matter.
    this.#slowLine.observe(
      fromMs,
      toMs,
      lineDrive && chip.freeRunningHz < SLOWEST_SAFE_LINE_HZ ? fromMs : Infinity,
    );

    this.#warmthMs = chip.powered
      ? Math.min(FULL_WARMTH_MS, this.#warmthMs + (toMs - fromMs))
      : Math.max(0, this.#warmthMs - (toMs - fromMs) * COOLING_RATE);
  }
}
