import { clamp } from "./arithmetic.js";
import type { FaultInputs } from "./faults.js";
import type { JungleChip } from "./models/jungle-chip.js";
import { Random } from "./random.js";
import type { GeometryControls } from "./scan-curves.js";
import { type FieldHz, fieldPeriodMs } from "./signal.js";
import type { Timeline } from "./timeline.js";

export interface GeometryTruth {
  readonly heightErrorPercent: number;
  /** Of the midpoint between the two edges, in percent of the height. */
  readonly centreErrorPercent: number;
  readonly horizontalErrorPercent: number;
  /** The first half of the scan over the second. */
  readonly linearityRatio: number;
  /** The slope near the edges over the slope in the middle. */
  readonly sRatio: number;
}

export type SensorFault = "dead" | "stuck" | "clipped" | "reversed";

const RASTERS = {
  50: { lines: 312.5, middleLine: 167, activeLines: 286 },
  60: { lines: 262.5, middleLine: 142, activeLines: 240 },
};
const RETRACE_MS = 1;
const ACTIVE_LINE_US = 52;
const SENSE_CENTRE_MV = 1300;
const SENSE_MV_PER_HEIGHT = 1400;
const STUCK_MV = 1500;
const CLIPPED_AT_HEIGHTS = 0.35;

/** The mean slope of x − x³ between two lines of a 50 Hz field. */
function sTermSlope(fromLine: number, toLine: number): number {
  const { middleLine, activeLines } = RASTERS[50];
  const from = (2 * (fromLine - middleLine)) / activeLines;
  const to = (2 * (toLine - middleLine)) / activeLines;
  return 1 - (from * from + from * to + to * to);
}

// The lines at which the LA76850 datasheet measures the S ratio; 36 to 60 mirrors 274 to 298.
const S_SLOPE_MIDDLE = sTermSlope(155, 179);
const S_SLOPE_EDGE = sTermSlope(274, 298);

/** The beam's place in picture heights, where x runs from -1 to 1 over the active lines. */
function beamAt(x: number, truth: GeometryTruth): number {
  const bow = (0.5 * (truth.linearityRatio - 1)) / (truth.linearityRatio + 1);
  const s = (0.5 * (1 - truth.sRatio)) / (truth.sRatio * S_SLOPE_MIDDLE - S_SLOPE_EDGE);
  const shape = x / 2 + (bow + s * x) * (1 - x * x);
  return truth.centreErrorPercent / 100 + (1 + truth.heightErrorPercent / 100) * shape;
}

interface Tolerances {
  readonly gain: number;
  readonly offsetHeights: number;
  readonly linearity: number;
  readonly heightAt60Hz: number;
  readonly horizontalOffsetUs: number;
  /** What is left after the factory has set the potentiometers, on a chassis that has them. */
  readonly presetHeight: Record<FieldHz, number>;
  readonly presetCentre: number;
  readonly fieldPhase: Record<FieldHz, number>;
}

function drawTolerances(random: Random): Tolerances {
  return {
    gain: 1 + random.within(0.12),
    offsetHeights: random.within(0.05),
    linearity: 1 + random.within(0.1),
    heightAt60Hz: 1 + random.within(0.08),
    horizontalOffsetUs: random.within(1.2),
    presetHeight: { 50: 1 + random.within(0.01), 60: 1 + random.within(0.01) },
    presetCentre: random.within(0.01),
    fieldPhase: { 50: random.next(), 60: random.next() },
  };
}

/** The output stages, the yoke and the resistor that senses its current. */
export class Deflection {
  sensorFault: SensorFault | undefined;
  readonly #time: Timeline;
  readonly #chip: JungleChip;
  readonly #faults: FaultInputs;
  readonly #tolerances: Tolerances;
  readonly #lastShown: Partial<Record<FieldHz, GeometryControls>> = {};
  #settledToMs = 0;
  #cached: { controls: GeometryControls; fieldHz: FieldHz; truth: GeometryTruth } | undefined;

  constructor(time: Timeline, chip: JungleChip, faults: FaultInputs, seed: number) {
    this.#time = time;
    this.#chip = chip;
    this.#faults = faults;
    this.#tolerances = drawTolerances(new Random(seed, "deflection"));
  }

  truth(fieldHz: FieldHz): GeometryTruth {
    const controls = this.#chip.geometry;
    if (this.#cached?.controls !== controls || this.#cached.fieldHz !== fieldHz) {
      this.#cached = { controls, fieldHz, truth: this.#truthOf(fieldHz, controls) };
    }
    return this.#cached.truth;
  }

  /** Controls that are left out keep the values now in the registers. */
  truthFor(fieldHz: FieldHz, controls: GeometryControls): GeometryTruth {
    const given = Object.entries(controls).filter(([, raw]) => raw !== undefined);
    return this.#truthOf(fieldHz, { ...this.#chip.geometry, ...Object.fromEntries(given) });
  }

  lastShown(fieldHz: FieldHz): GeometryTruth | undefined {
    this.settle();
    const controls = this.#lastShown[fieldHz];
    return controls && this.#truthOf(fieldHz, controls);
  }

  /** The voltage on the sense resistor, now. */
  senseMv(): number {
    if (!this.#chip.powered || this.sensorFault === "dead") return 0;
    if (this.sensorFault === "stuck") return STUCK_MV;
    let y = this.#beamNow();
    if (this.sensorFault === "clipped") y = clamp(y, -CLIPPED_AT_HEIGHTS, CLIPPED_AT_HEIGHTS);
    if (this.sensorFault === "reversed") y = -y;
    return SENSE_CENTRE_MV + SENSE_MV_PER_HEIGHT * y;
  }

  /** Notes what has been on the screen since the last call. Call it before anything changes. */
  settle(): void {
    const fromMs = this.#settledToMs;
    const nowMs = this.#time.nowMs;
    if (nowMs === fromMs) return;
    this.#settledToMs = nowMs;
    if (!this.#chip.lineDrive) return;
    // Left alone the rate changes at most once, so the two ends cover the time between.
    this.#lastShown[this.#chip.fieldHzAt(fromMs)] = this.#chip.geometry;
    this.#lastShown[this.#chip.fieldHzAt(nowMs)] = this.#chip.geometry;
  }

  #truthOf(fieldHz: FieldHz, controls: GeometryControls): GeometryTruth {
    const parts = this.#tolerances;
    const scan = this.#chip.nominalScan(controls);
    const height = scan.ramp
      ? scan.ramp.height * parts.gain * (fieldHz === 60 ? parts.heightAt60Hz : 1)
      : parts.presetHeight[fieldHz];
    const centre = scan.ramp ? scan.ramp.centre * parts.gain + parts.offsetHeights : parts.presetCentre;
    return {
      heightErrorPercent: 100 * (height - 1),
      centreErrorPercent: 100 * (centre + scan.verticalDelayLines / RASTERS[fieldHz].activeLines),
      horizontalErrorPercent: (100 * (scan.horizontalShiftUs + parts.horizontalOffsetUs)) / ACTIVE_LINE_US,
      linearityRatio: scan.linearityRatio * parts.linearity,
      sRatio: scan.sRatio,
    };
  }

  #beamNow(): number {
    // The vertical stage is fed from the line transformer.
    if (!this.#chip.lineDrive || this.#faults.isActive("verticalFailure")) return 0;
    const fieldHz = this.#chip.fieldHz;
    const truth = this.truth(fieldHz);
    if (this.#chip.verticalStopped) return truth.centreErrorPercent / 100;
    const periodMs = fieldPeriodMs(fieldHz);
    const { lines, middleLine, activeLines } = RASTERS[fieldHz];
    const scanAt = (ms: number): number =>
      beamAt((2 * ((ms / periodMs) * lines - middleLine)) / activeLines, truth);
    const intoFieldMs = (this.#time.nowMs + this.#tolerances.fieldPhase[fieldHz] * periodMs) % periodMs;
    if (intoFieldMs >= RETRACE_MS) return scanAt(intoFieldMs);
    const end = scanAt(periodMs);
    return end + ((scanAt(RETRACE_MS) - end) * intoFieldMs) / RETRACE_MS;
  }
}
