import type { I2cBus } from "./ports.js";

export type Direction = "read" | "write";

export interface BusObserver {
  /** Hears of every attempt. `bytes` is valid only during the call. */
  note(direction: Direction, address: number, bytes: Uint8Array, acknowledged: boolean): void;
}

/** The I²C bus with bounded retries: once more as it is, then once more after clocking it free. */
export class Bus {
  observer: BusObserver | null = null;

  readonly #port: I2cBus;
  #faults = 0;

  constructor(port: I2cBus) {
    this.#port = port;
  }

  /** Grows with every failed transfer, any of which may have left a wrong byte in a chip. */
  get faults(): number {
    return this.#faults;
  }

  write(address: number, bytes: Uint8Array): boolean {
    return this.transfer("write", address, bytes);
  }

  read(address: number, into: Uint8Array): boolean {
    return this.transfer("read", address, into);
  }

  /** Returns whether both lines are free afterwards. */
  recover(): boolean {
    return this.#port.recover();
  }

  private transfer(direction: Direction, address: number, bytes: Uint8Array): boolean {
    for (let attempt = 0; attempt < 3; attempt++) {
      if (attempt === 2 && !this.recover()) break;
      const acknowledged = this.#port[direction](address, bytes);
      this.observer?.note(direction, address, bytes, acknowledged);
      if (acknowledged) return true;
      this.#faults++;
    }
    return false;
  }
}
