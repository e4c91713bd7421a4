import { clamp } from "./arithmetic.js";
import type { TunerWiring } from "./chassis.js";
import type { I2cDevice } from "./i2c-bus.js";
import type { IfStage } from "./if-stage.js";
import { recordMisuse } from "./misuse.js";
import { Random } from "./random.js";
import type { Timeline } from "./timeline.js";
import { bandReaches, HIGHEST_KHZ, LOWEST_KHZ, TUNER_MODULES, type TunerBands } from "./tuner-modules.js";

const LOCK_MS = 10;
const LOCK_MS_PER_MHZ = 0.1;
const BAND_CHANGE_MS = 30;
/** By the control byte's RSA and RSB bits. */
const STEPS_KHZ = [50, 31.25, 50, 62.5];
const AFC_LEVEL_KHZ = 62.5;
const AFC_CENTRED = 2;
const NO_BAND = -1;

const CONTROL_PAIR = 0x80;
const CONTROL_AMPLIFIER_OFF = 0x01;
const STATUS_POWER_ON = 0x80;
const STATUS_LOCKED = 0x40;

/** A PLL tuner module. */
export class Tuner implements I2cDevice {
  readonly misuse: string[] = [];
  readonly #time: Timeline;
  readonly #ifStage: IfStage;
  readonly #bands: TunerBands;
  readonly #ifKHz: number;
  readonly #slowdown: number;
  readonly #random: Random;
  #divider = 0;
  #stepKHz = 62.5;
  #band = NO_BAND;
  #amplifierOff = false;
  #powerOnFlag = false;
  #bandSettledAtMs = 0;
  #settledAtMs = 0;
  #lockedAtMs = Infinity;

  constructor(time: Timeline, ifStage: IfStage, wiring: TunerWiring, seed: number, slowdown: number) {
    this.#time = time;
    this.#ifStage = ifStage;
    this.#bands = TUNER_MODULES[wiring.module];
    this.#ifKHz = wiring.ifKHz;
    this.#slowdown = slowdown;
    this.#random = new Random(seed, "tuner");
  }

  /** The picture carrier that would land exactly on the IF. */
  get tunedKHz(): number {
    return this.#divider * this.#stepKHz - this.#ifKHz;
  }

  /** Infinity if it will never lock as it is set now. */
  get lockedAtMs(): number {
    return this.#lockedAtMs;
  }

  get locked(): boolean {
    return this.#time.nowMs >= this.#lockedAtMs;
  }

  powerUp(): void {
    this.#stepKHz = 62.5;
    this.#divider = Math.round((this.#random.between(LOWEST_KHZ, HIGHEST_KHZ) + this.#ifKHz) / this.#stepKHz);
    this.#band = NO_BAND;
    this.#powerOnFlag = true;
    this.#bandSettledAtMs = this.#settledAtMs = 0;
  }

  powerDown(): void {
    this.#lockedAtMs = Infinity;
    this.#ifStage.tune(this.tunedKHz, Infinity);
  }

  receive(bytes: Uint8Array): void {
    const oldKHz = this.tunedKHz;
    const oldBand = this.#band;
    const wasOff = this.#amplifierOff;
    let collapsed = false;
    for (let i = 0; i + 1 < bytes.length; i += 2) {
      if (bytes[i] & CONTROL_PAIR) {
        const band = this.#bands.bandBytes.indexOf(bytes[i + 1]);
        if (this.#dividerWentDownFirst(band, oldKHz)) collapsed = true;
        this.#band = band;
        this.#stepKHz = STEPS_KHZ[(bytes[i] >> 1) & 3];
        this.#amplifierOff = (bytes[i] & CONTROL_AMPLIFIER_OFF) !== 0;
      } else {
        this.#divider = (bytes[i] << 8) | bytes[i + 1];
      }
    }
    if (bytes.length % 2 === 1) recordMisuse(this.misuse, "a write ended in half a pair of bytes");
    if (collapsed) recordMisuse(this.misuse, "a downward band change was sent divider first");
    if (this.tunedKHz !== oldKHz || this.#band !== oldBand || this.#amplifierOff !== wasOff) {
      this.#relock(Math.abs(this.tunedKHz - oldKHz), this.#band !== oldBand, collapsed);
    }
  }

  transmit(into: Uint8Array): boolean {
    into.fill(
      (this.#powerOnFlag ? STATUS_POWER_ON : 0) | (this.locked ? STATUS_LOCKED : 0) | this.#afcLevel(),
    );
    this.#powerOnFlag = false;
    return true;
  }

  /** The divider may have come earlier in this write, or in one of its own that left the old band behind. */
  #dividerWentDownFirst(newBand: number, beforeWriteKHz: number): boolean {
    if (newBand === NO_BAND || newBand >= this.#band) return false;
    if (this.tunedKHz < beforeWriteKHz) return true;
    return (
      this.tunedKHz < this.#bands.limitsKHz[this.#band - 1] &&
      !bandReaches(this.#bands, this.#band, this.tunedKHz)
    );
  }

  #relock(movedKHz: number, bandChanged: boolean, collapsed: boolean): void {
    const nowMs = this.#time.nowMs;
    if (bandChanged) this.#bandSettledAtMs = nowMs + BAND_CHANGE_MS * this.#slowdown;
    const pullInMs = (LOCK_MS + (LOCK_MS_PER_MHZ * movedKHz) / 1000) * this.#slowdown;
    // A second write cannot cut short a band change or a long move that is still under way.
    this.#settledAtMs = Math.max(this.#settledAtMs, Math.max(nowMs, this.#bandSettledAtMs) + pullInMs);
    const locks = !collapsed && !this.#amplifierOff && bandReaches(this.#bands, this.#band, this.tunedKHz);
    this.#lockedAtMs = locks ? this.#settledAtMs : Infinity;
    this.#ifStage.tune(this.tunedKHz, this.#lockedAtMs);
  }

  /** Levels under the centre ask for a smaller divider. */
  #afcLevel(): number {
    if (!this.#bands.reportsAfc) return 0;
    const errorKHz = this.#ifStage.aftErrorKHz(2.5 * AFC_LEVEL_KHZ);
    return clamp(AFC_CENTRED - Math.round(errorKHz / AFC_LEVEL_KHZ), 0, 4);
  }
}
