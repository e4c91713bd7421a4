import type { Transfer } from "../interpretation/traffic.js";
import { GLITCH_WIDTHS_MS, I2cDecoder, SHORTEST_PERIOD_SHARE } from "./i2c-decoder.js";
import { Losses } from "./losses.js";
import type { OnTransfer } from "./transfer-builder.js";

/** A bus that never rests is judged in stretches of this many. */
const MOST_WAITING_TRANSFERS = 256;
const EDGES_INTO_ADDRESS = 12;
/** As many as lie between the bits of one byte. */
const EVEN_PERIODS = 7;
const LEAST_DUTY = 0.15;

/** The transfers since the bus last rested, as they read behind one filter. */
class Reading {
  readonly transfers: Transfer[] = [];
  readonly decoder: I2cDecoder;

  constructor(glitchMs: number) {
    this.decoder = new I2cDecoder(glitchMs, (transfer) => this.transfers.push(transfer));
  }

  get lostBytes(): number {
    const { damagedBytes, strayBytes, refusedBytes } = this.decoder.losses;
    return damagedBytes + strayBytes + refusedBytes;
  }

  isBetterThan(other: Reading): boolean {
    return (this.lostBytes - other.lostBytes || this.decoder.oddities - other.decoder.oddities) < 0;
  }
}

/** The pulses of a run of even periods are the clock's own. Spikes that keep time, as the line stage's do, are far apart. */
class ClockGauge {
  /** The mean pulse, high or low, of the quickest such run. */
  shortestPulseMs = Infinity;
  #roseMs = -Infinity;
  #fellMs = -Infinity;
  #periodMs = 0;
  #periods = 0;
  #highsMs = 0;
  #lowsMs = 0;

  edge(level: number, timeMs: number): void {
    if (level === 0) return void (this.#fellMs = timeMs);
    const periodMs = timeMs - this.#roseMs;
    const isEven =
      Math.min(periodMs, this.#periodMs) >= SHORTEST_PERIOD_SHARE * Math.max(periodMs, this.#periodMs);
    if (!isEven || this.#periods === EVEN_PERIODS) this.#periods = this.#highsMs = this.#lowsMs = 0;
    this.#highsMs += this.#fellMs - this.#roseMs;
    this.#lowsMs += timeMs - this.#fellMs;
    [this.#roseMs, this.#periodMs] = [timeMs, periodMs];
    if (++this.#periods < EVEN_PERIODS) return;
    const pulseMs = Math.min(this.#highsMs, this.#lowsMs) / EVEN_PERIODS;
    if (pulseMs >= LEAST_DUTY * periodMs) this.shortestPulseMs = Math.min(this.shortestPulseMs, pulseMs);
  }
}

/**
 * No one filter suits every bus: a spike at 100 kHz is as long as a clock pulse at 400 kHz, and one bus may run at
 * both. So each stretch between two rests is read behind every filter. The unfiltered reading stands unless a filter
 * that is well short of the clock's pulses mends something in it.
 */
export class DespikingDecoder {
  readonly losses = new Losses();

  readonly #onTransfer: OnTransfer;
  readonly #readings: readonly Reading[];
  readonly #widestMs: number;
  readonly #clock = new ClockGauge();
  #scl = -1;
  #sda = -1;
  #sclChangedMs = -Infinity;
  #sdaChangedMs = -Infinity;
  /** The last edge was a stop, unless the next shows it to have been a spike. */
  #stopped = false;
  #edgesOverdue = 0;

  /** Without a unit of time, nothing can be called a spike. */
  constructor(timed: boolean, onTransfer: OnTransfer) {
    const widthsMs = timed ? GLITCH_WIDTHS_MS : [0];
    this.#onTransfer = onTransfer;
    this.#readings = widthsMs.map((glitchMs) => new Reading(glitchMs));
    this.#widestMs = widthsMs.at(-1)!;
  }

  set(isClock: boolean, level: number, timeMs: number): void {
    if (level === (isClock ? this.#scl : this.#sda)) return;
    const isLasting = timeMs - this.#sdaChangedMs > this.#widestMs;
    if (this.#stopped && isLasting) {
      for (const { decoder } of this.#readings) decoder.rest();
      this.#choose();
    }
    // On a quick bus the data is low for no longer than a spike, but the clock rises meanwhile.
    const wasLow = this.#sda === 0 && (isLasting || this.#sclChangedMs > this.#sdaChangedMs);
    this.#stopped = !isClock && wasLow && this.#scl === 1 && timeMs > this.#sclChangedMs;
    if (isClock) this.#clock.edge(level, timeMs);
    if (isClock) [this.#scl, this.#sclChangedMs] = [level, timeMs];
    else [this.#sda, this.#sdaChangedMs] = [level, timeMs];

    let waiting = 0;
    for (const { decoder, transfers } of this.#readings) {
      decoder.set(isClock, level, timeMs);
      waiting = Math.max(waiting, transfers.length);
    }
    // A filter delays its reading. Within the next address, all have closed the same transfers.
    if (waiting >= MOST_WAITING_TRANSFERS && ++this.#edgesOverdue > EDGES_INTO_ADDRESS) this.#choose();
  }

  finish(): void {
    for (const { decoder } of this.#readings) decoder.finish();
    this.#choose();
  }

  #choose(): void {
    const best = this.#readings
      .filter(({ decoder }) => !decoder.filtersTheClock(this.#clock.shortestPulseMs))
      .reduce((held, reading) => (reading.isBetterThan(held) ? reading : held));
    this.#clock.shortestPulseMs = Infinity;
    for (const transfer of best.transfers) this.#onTransfer(transfer);
    this.#edgesOverdue = 0;
    this.losses.takeFrom(best.decoder.losses);
    for (const { decoder, transfers } of this.#readings) {
      transfers.length = 0;
      decoder.clearCounts();
    }
  }
}
