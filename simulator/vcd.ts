import type { Transaction } from "./i2c-bus.js";

const HEADER = `$timescale 1 us $end
$scope module i2c $end
$var wire 1 c scl $end
$var wire 1 d sda $end
$upscope $end
$enddefinitions $end
#0
1c
1d
`;

const HALF_BIT_US = 5;
const DATA_HOLD_US = 2;
const IDLE_US = 20;

/** Draws bus transactions as a value change dump at 100 kHz. */
export class VcdWriter {
  readonly #write: (text: string) => void;
  #nowUs = 0;
  #sdaHigh = true;
  #pending = "";

  constructor(write: (text: string) => void) {
    this.#write = write;
    write(HEADER);
  }

  add({ startMs, address, read, bytes, acknowledged }: Transaction): void {
    this.#nowUs = Math.max(Math.round(startMs * 1000), this.#nowUs + IDLE_US);
    this.#setSda(false, 0);
    this.#nowUs += HALF_BIT_US;
    this.#byte((address << 1) | (read ? 1 : 0), acknowledged);
    if (acknowledged) {
      // The master ends a read by not acknowledging its last byte.
      bytes.forEach((byte, index) => this.#byte(byte, !read || index < bytes.length - 1));
    }
    this.#bit(false);
    this.#setSda(true, 0);
    this.#write(this.#pending);
    this.#pending = "";
  }

  /** A decoder sees an edge only if samples follow it, so the dump ends with some idle time. */
  finish(): void {
    this.#nowUs += IDLE_US;
    this.#write(`#${this.#nowUs}\n`);
  }

  #byte(value: number, acknowledged: boolean): void {
    for (let mask = 0x80; mask > 0; mask >>= 1) this.#bit((value & mask) !== 0);
    this.#bit(!acknowledged);
  }

  #bit(high: boolean): void {
    this.#pending += `#${this.#nowUs}\n0c\n`;
    this.#setSda(high, DATA_HOLD_US);
    this.#pending += `#${this.#nowUs + HALF_BIT_US}\n1c\n`;
    this.#nowUs += 2 * HALF_BIT_US;
  }

  #setSda(high: boolean, afterUs: number): void {
    if (high === this.#sdaHigh) return;
    this.#sdaHigh = high;
    this.#pending += `#${this.#nowUs + afterUs}\n${high ? 1 : 0}d\n`;
  }
}
