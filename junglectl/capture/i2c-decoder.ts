import { type OnTransfer, TransferBuilder } from "./transfer-builder.js";

const UNKNOWN = -1;
const BITS_WITH_ACKNOWLEDGE = 9;

/** A wire whose change counts only once it has outlasted a glitch. */
class Wire {
  level = UNKNOWN;
  changing = false;
  changedAtMs = 0;

  set(level: number, timeMs: number): void {
    if (this.level === UNKNOWN) this.level = level;
    const changing = level !== this.level;
    if (changing && !this.changing) this.changedAtMs = timeMs;
    this.changing = changing;
  }
}

/** Decodes I²C from the levels of two wires. A wire's first level is not an edge. */
export class I2cDecoder {
  /** Transfers left out because they did not end on a whole byte. */
  damaged = 0;

  readonly #builder: TransferBuilder;
  readonly #glitchMs: number;
  readonly #scl = new Wire();
  readonly #sda = new Wire();
  #startMs: number | null = null;
  #bitCount = 0;
  #bits = 0;

  constructor(glitchMs: number, onTransfer: OnTransfer) {
    this.#glitchMs = glitchMs;
    this.#builder = new TransferBuilder(onTransfer);
  }

  set(isClock: boolean, level: number, timeMs: number): void {
    this.#settle(timeMs);
    (isClock ? this.#scl : this.#sda).set(level, timeMs);
  }

  finish(): void {
    this.#settle(Infinity);
    this.#builder.close();
  }

  #settle(nowMs: number): void {
    while (this.#scl.changing || this.#sda.changing) {
      const wire = this.#nextToChange();
      if (nowMs - wire.changedAtMs <= this.#glitchMs) return;
      wire.changing = false;
      wire.level ^= 1;
      if (this.#scl.level !== 1) continue;
      if (wire === this.#scl) this.#clockBit();
      else this.#startOrStop(wire.changedAtMs);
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

  #clockBit(): void {
    if (this.#startMs === null) return;
    this.#bits = (this.#bits << 1) | this.#sda.level;
    if (++this.#bitCount < BITS_WITH_ACKNOWLEDGE) return;
    const byte = this.#bits >> 1;
    const acknowledged = (this.#bits & 1) === 0;
    if (this.#builder.open) this.#builder.data(byte, acknowledged);
    else this.#builder.address(this.#startMs, byte >> 1, (byte & 1) === 1, acknowledged);
    this.#bits = this.#bitCount = 0;
  }

  #startOrStop(timeMs: number): void {
    const open = this.#builder.open;
    // The clock rises once more to set up a stop or a start. A master may spare that pulse only where it holds
    // the data line itself; any other count means that a pulse was lost or gained, and the bytes are wrong.
    const whole =
      this.#bitCount === 1 || (this.#bitCount === 0 && (!open || open.read || !open.acknowledged));
    if (whole) this.#builder.close();
    else {
      this.#builder.discard();
      this.damaged++;
    }
    this.#startMs = this.#sda.level === 0 ? timeMs : null;
    this.#bits = this.#bitCount = 0;
  }
}
