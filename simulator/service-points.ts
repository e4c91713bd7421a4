import type { IfStage } from "./if-stage.js";
import { Random } from "./random.js";

const TAKE_OVER_AT_MIDDLE_DBUV = 60;
const TAKE_OVER_DB_PER_STEP = 0.5;
const RF_AGC_HIGH_MV = 2200;
const RF_AGC_LOW_MV = 300;
const BIAS_BALANCED_MV = 1250;
const BIAS_MV_PER_STEP = 25;
const IDENT_HALF_WIDTH_STEPS = 14;

/** What the service procedures read. The datasheets give the directions at most; every figure is assumed. */
export class ServicePoints {
  /** The V position at which the two ramp outputs carry equal bias. */
  readonly balancedPosition: number;
  /** The middle of the ID adjust range over which the ident holds. */
  readonly identCentre: number;
  readonly #takeOverOffsetDb: number;
  readonly #ifStage: IfStage;

  constructor(ifStage: IfStage, seed: number) {
    const random = new Random(seed, "service points");
    this.#ifStage = ifStage;
    this.balancedPosition = 24 + random.within(5);
    this.identCentre = 32 + random.within(10);
    this.#takeOverOffsetDb = random.within(5);
  }

  /** The aerial level over which the RF AGC starts to turn the tuner down. */
  takeOverDbuv(delay: number): number {
    return TAKE_OVER_AT_MIDDLE_DBUV + this.#takeOverOffsetDb - (delay - 32) * TAKE_OVER_DB_PER_STEP;
  }

  rfAgcHigh(delay: number): boolean {
    const { locked, carrier } = this.#ifStage;
    return !locked || (carrier?.station.levelDbuv ?? 0) <= this.takeOverDbuv(delay);
  }

  rfAgcMv(delay: number): number {
    return this.rfAgcHigh(delay) ? RF_AGC_HIGH_MV : RF_AGC_LOW_MV;
  }

  verticalBiasMv(position: number): number {
    return BIAS_BALANCED_MV + (position - this.balancedPosition) * BIAS_MV_PER_STEP;
  }

  identHolds(idAdjust: number): boolean {
    return Math.abs(idAdjust - this.identCentre) <= IDENT_HALF_WIDTH_STEPS;
  }
}
