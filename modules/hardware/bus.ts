import type { I2cBus } from "./ports.js";

export type Direction = "read" | "write";

export interface BusObserver {
  /** Hears of every attempt. `bytes` is valid only during the call. */
  note(direction: Direction, address: number, bytes: Uint8Array, acknowledged: boolean): void;
}

export function addressInWords(address: number): string {
  return `address ${address} (0x${address.toString(16).toUpperCase()})`;
}

/** The I²C bus with bounded retries: once more as it is, then once more after clocking it free. */
export class Bus {
  observer: BusObserver | null = null;
  /** The last try to clock it free left a line low. */
  stuck = false;
  /** How many transfers have failed at each address, until someone takes note and clears it. */
  readonly failures = new Map<number, number>();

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
    const acknowledged = this.#port.write(address, bytes);
    return (acknowledged && !this.observer) || this.followUp("write", address, bytes, acknowledged);
  }

  read(address: number, into: Uint8Array): boolean {
    const acknowledged = this.#port.read(address, into);
    return (acknowledged && !this.observer) || this.followUp("read", address, into, acknowledged);
  }

  /** The port's burst, with no retry. After false, which may only mean that there is none, write them one by one. */
  writeRegisters(
    address: number,
    image: Uint8Array,
    order: Uint8Array,
    from: number,
    count: number,
  ): boolean {
    const sent = this.observer ? undefined : this.#port.writeRegisters?.(address, image, order, from, count);
    if (sent === false) this.noteFailure(address);
    return sent === true;
  }

  /** Returns whether both lines are free afterwards. */
  recover(): boolean {
    this.stuck = !this.#port.recover();
    return !this.stuck;
  }

  private noteFailure(address: number): void {
    this.#faults++;
    this.failures.set(address, (this.failures.get(address) ?? 0) + 1);
  }

  private followUp(direction: Direction, address: number, bytes: Uint8Array, acknowledged: boolean): boolean {
    for (let retry = 1; ; retry++) {
      this.observer?.note(direction, address, bytes, acknowledged);
      if (acknowledged) return true;
      this.noteFailure(address);
      if (retry === 3 || (retry === 2 && !this.recover())) return false;
      acknowledged = this.#port[direction](address, bytes);
    }
  }
}
