import { clamp } from "./arithmetic.js";
import type { FaultInputs } from "./faults.js";
import type { JungleChip } from "./models/jungle-chip.js";
import { type Raster, rowOf } from "./raster.js";
import { type GeometryControls, type NominalScan, S_RATIO_PLACES } from "./scan-curves.js";
import { type FieldHz, fieldPeriodMs } from "./signal.js";
import type { Timeline } from "./timeline.js";
import { drawEastWestTolerances, drawPlainTolerances, type Tolerances } from "./tolerances.js";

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

/** The mean slope of x − x³ between two places. */
function sTermSlope([from, to]: readonly number[]): number {
  return 1 - (from * from + from * to + to * to);
}

const S_SLOPE_MIDDLE = sTermSlope(S_RATIO_PLACES.middle);
const S_SLOPE_EDGE = sTermSlope(S_RATIO_PLACES.edge);

/** The beam's place in picture heights, where x runs from -1 to 1 over the active lines. */
function beamAt(x: number, truth: GeometryTruth): number {
  const bow = (0.5 * (truth.linearityRatio - 1)) / (truth.linearityRatio + 1);
  const s = (0.5 * (1 - truth.sRatio)) / (truth.sRatio * S_SLOPE_MIDDLE - S_SLOPE_EDGE);
  const shape = x / 2 + (bow + s * x) * (1 - x * x);
  return truth.centreErrorPercent / 100 + (1 + truth.heightErrorPercent / 100) * shape;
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
  #cached:
    { controls: GeometryControls; fieldHz: FieldHz; truth: GeometryTruth; limits?: number[] } | undefined;

  constructor(time: Timeline, chip: JungleChip, faults: FaultInputs, seed: number) {
    this.#time = time;
    this.#chip = chip;
    this.#faults = faults;
    this.#tolerances = chip.nominalScan({}).eastWest
      ? drawEastWestTolerances(seed)
      : drawPlainTolerances(seed);
  }

  truth(fieldHz: FieldHz): GeometryTruth {
    return this.#present(fieldHz).truth;
  }

  /** Controls that are left out keep the values now in the registers. */
  truthFor(fieldHz: FieldHz, controls: GeometryControls): GeometryTruth {
    return this.#truthOf(fieldHz, this.#over(controls));
  }

  /** The picture on the glass, for the functions of `raster.ts`. Controls are as for `truthFor`. */
  raster(fieldHz: FieldHz, controls: GeometryControls = {}): Raster {
    const all = this.#over(controls);
    const scan = this.#scanOf(fieldHz, all);
    const whole: Raster = {
      scan: this.#truthOf(fieldHz, all),
      tube: this.#tolerances.tube,
      eastWest: scan.eastWest,
      shownRows: { from: 0, to: 1 },
    };
    const [from, to] = this.#limitsOf(scan)?.map((heights) => rowOf(whole, heights)) ?? [0, 1];
    return {
      ...whole,
      shownRows: { from: Math.max(0, from), to: Math.min(1, to, scan.blankedFromRow ?? 1) },
    };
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

  #over(controls: GeometryControls): GeometryControls {
    const given = Object.entries(controls).filter(([, raw]) => raw !== undefined);
    return { ...this.#chip.geometry, ...Object.fromEntries(given) };
  }

  #present(fieldHz: FieldHz): { truth: GeometryTruth; limits?: number[] } {
    const controls = this.#chip.geometry;
    if (this.#cached?.controls !== controls || this.#cached.fieldHz !== fieldHz) {
      const limits = this.#limitsOf(this.#scanOf(fieldHz, controls));
      this.#cached = { controls, fieldHz, truth: this.#truthOf(fieldHz, controls), limits };
    }
    return this.#cached;
  }

  #scanOf(fieldHz: FieldHz, controls: GeometryControls): NominalScan {
    return this.#chip.nominalScan(controls, this.#tolerances.sawtoothGain[fieldHz]);
  }

  #limitsOf({ ramp }: NominalScan): number[] | undefined {
    const { gain, offsetHeights } = this.#tolerances;
    return ramp?.limits?.map((heights) => heights * gain + offsetHeights);
  }

  #truthOf(fieldHz: FieldHz, controls: GeometryControls): GeometryTruth {
    const parts = this.#tolerances;
    const scan = this.#scanOf(fieldHz, controls);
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
    const { truth, limits: [highest, lowest] = [-Infinity, Infinity] } = this.#present(fieldHz);
    if (this.#chip.verticalStopped) return truth.centreErrorPercent / 100;
    const periodMs = fieldPeriodMs(fieldHz);
    const { lines, middleLine, activeLines } = RASTERS[fieldHz];
    const scanAt = (ms: number): number =>
      clamp(beamAt((2 * ((ms / periodMs) * lines - middleLine)) / activeLines, truth), highest, lowest);
    const intoFieldMs = (this.#time.nowMs + this.#tolerances.fieldPhase[fieldHz] * periodMs) % periodMs;
    if (intoFieldMs >= RETRACE_MS) return scanAt(intoFieldMs);
    const end = scanAt(periodMs);
    return end + ((scanAt(RETRACE_MS) - end) * intoFieldMs) / RETRACE_MS;
  }
}
