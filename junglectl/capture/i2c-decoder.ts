import { Losses } from "./losses.js";
import { type OnTransfer, TransferBuilder } from "./transfer-builder.js";

/** The filters to try: none, and then a little more than one sample at 8, 4, 2, 1 and 0.5 MHz. */
export const GLITCH_WIDTHS_MS = [0, 0.00013, 0.0003, 0.0006, 0.0011, 0.0021];
const UNKNOWN = -1;
const BITS_WITH_ACKNOWLEDGE = 9;
/** A spike cuts a period in two, so one part is half or less. Four samples a clock shorten one to three quarters. */
export const SHORTEST_PERIOD_SHARE = 0.6;
/** Sampling makes equal pulses differ by one sample, which is a factor of two at most. */
const CLOSE_TO_GLITCH = 2.2;

/** A wire whose change counts only once it has outlasted a glitch. */
class Wire {
  level = UNKNOWN;
  changing = false;
  changedAtMs = 0;

  /** True if this ends a glitch. */
  set(level: number, timeMs: number): boolean {
    if (this.level === UNKNOWN) this.level = level;
    const wasChanging = this.changing;
    this.changing = level !== this.level;
    if (this.changing && !wasChanging) this.changedAtMs = timeMs;
    return wasChanging && !this.changing && timeMs > this.changedAtMs;
  }
}

/** Decodes I²C from the levels of two wires, behind a filter of one width. A wire's first level is not an edge. */
export class I2cDecoder {
  /** Transfers left out because they did not end on a whole byte. */
  damaged = 0;
  readonly losses = new Losses();
  /** What a clean bus seldom has and a spike makes: a clock period cut short, a stop out of its place. */
  oddities = 0;
  /** Set while it hands over an address that was not followed by a proper stop. */
  isEndingUntidily = false;

  readonly #builder: TransferBuilder;
  readonly #glitchMs: number;
  readonly #scl = new Wire();
  readonly #sda = new Wire();
  readonly #periodsMs = new Float64Array(BITS_WITH_ACKNOWLEDGE);
  #startMs: number | null = null;
  /** Since the last start or stop. */
  #clocks = 0;
  #bits = 0;
  #clockRoseMs = -Infinity;
  #clockChangedMs = -Infinity;
  #pulses = 0;
  #closePulses = 0;

  constructor(glitchMs: number, onTransfer: OnTransfer) {
    this.#glitchMs = glitchMs;
    this.#builder = new TransferBuilder(onTransfer, this.losses);
  }

  /** Whether what the filter takes out may be the clock's own pulses, given the shortest that is known to be one. */
  filtersTheClock(shortestPulseMs: number): boolean {
    const isClose =
      shortestPulseMs <= CLOSE_TO_GLITCH * this.#glitchMs || 4 * this.#closePulses > this.#pulses;
    return this.#glitchMs > 0 && isClose;
  }

  set(isClock: boolean, level: number, timeMs: number): void {
    this.#settle(timeMs);
    if ((isClock ? this.#scl : this.#sda).set(level, timeMs)) this.losses.spikes++;
  }

  /** The bus is known to be at rest, whether or not the stop came through the filter. */
  rest(): void {
    this.#settle(Infinity);
    if (this.#startMs === null) return;
    this.oddities++;
    this.#endTransfer();
    this.#startMs = null;
  }

  /** Starts the counts afresh, for the next stretch of the bus. */
  clearCounts(): void {
    this.losses.clear();
    this.oddities = this.#pulses = this.#closePulses = 0;
  }

  finish(): void {
    this.#settle(Infinity);
    if (this.#startMs === null) this.#endTransfer();
    else if (this.#clocks % BITS_WITH_ACKNOWLEDGE > 1) this.losses.strayBytes++;
    this.#builder.close();
  }

  #settle(nowMs: number): void {
    while (this.#scl.changing || this.#sda.changing) {
      const wire = this.#nextToChange();
      if (nowMs - wire.changedAtMs <= this.#glitchMs) return;
      wire.changing = false;
      wire.level ^= 1;
      if (wire === this.#scl) this.#clockEdge(wire.changedAtMs);
      else if (this.#scl.level === 1) this.#startOrStop(wire.changedAtMs);
    }
  }

  #nextToChange(): Wire {
    const scl = this.#scl;
    const sda = this.#sda;
    if (!scl.changing || !sda.changing) return scl.changing ? scl : sda;
    // Slow sampling puts both edges in one sample; data then changed on the low side of the clock edge.
    if (Math.abs(scl.changedAtMs - sda.changedAtMs) <= this.#glitchMs) return scl.level === 1 ? scl : sda;
    return scl.changedAtMs < sda.changedAtMs ? scl : sda;
  }

  #clockEdge(timeMs: number): void {
    this.#pulses++;
    if (timeMs - this.#clockChangedMs <= CLOSE_TO_GLITCH * this.#glitchMs) this.#closePulses++;
    this.#clockChangedMs = timeMs;
    if (this.#scl.level === 0) return;
    const bit = this.#clocks++ % BITS_WITH_ACKNOWLEDGE;
    if (this.#startMs === null) return;
    this.#periodsMs[bit] = timeMs - this.#clockRoseMs;
    this.#clockRoseMs = timeMs;
    this.#bits = (this.#bits << 1) | this.#sda.level;
    if (bit === BITS_WITH_ACKNOWLEDGE - 1) this.#endByte(this.#startMs);
  }

  #endByte(startMs: number): void {
    const byte = this.#bits >> 1;
    const acknowledged = (this.#bits & 1) === 0;
    if (this.#builder.open) this.#builder.data(byte, acknowledged);
    else this.#builder.address(startMs, byte >> 1, (byte & 1) === 1, acknowledged);
    this.#bits = 0;
    const periodsMs = this.#periodsMs.sort();
    if (periodsMs[0] < SHORTEST_PERIOD_SHARE * periodsMs[BITS_WITH_ACKNOWLEDGE >> 1]) this.oddities++;
  }

  #startOrStop(timeMs: number): void {
    this.#endTransfer();
    this.#startMs = this.#sda.level === 0 ? timeMs : null;
    this.#clockRoseMs = -Infinity;
  }

  #endTransfer(): void {
    const open = this.#builder.open;
    const spareBits = this.#clocks % BITS_WITH_ACKNOWLEDGE;
    const bytes = Math.ceil((this.#clocks - 1) / BITS_WITH_ACKNOWLEDGE);
    if (this.#startMs === null) {
      if (bytes > 0) this.losses.strayBytes += bytes;
    } else if (spareBits === 1 || (spareBits === 0 && (!open || open.read || !open.acknowledged))) {
      // The clock rises once more to set up a stop or a start. A master may spare that pulse only where it holds
      // the data line itself; any other count means that a pulse was lost or gained, and the bytes are wrong.
      if (spareBits === 0) this.oddities++;
      this.#builder.close();
    } else if (open && this.#clocks < 2 * BITS_WITH_ACKNOWLEDGE) {
      // An address alone has no bytes to be wrong, and masters that poll a busy memory often end it untidily.
      this.oddities++;
      if (spareBits > 2) this.losses.strayBytes++;
      this.isEndingUntidily = true;
      this.#builder.close();
      this.isEndingUntidily = false;
    } else {
      this.#builder.discard();
      this.losses.addDamaged(bytes);
      this.damaged++;
    }
    this.#bits = this.#clocks = 0;
  }
}
