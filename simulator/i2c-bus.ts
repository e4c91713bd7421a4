import type { I2cOptions } from "../modules/hardware/ports.js";
import type { ChassisPins } from "./chassis.js";
import type { Timeline } from "./timeline.js";

export interface I2cDevice {
  receive(bytes: Uint8Array): void;
  /** Returns false if the device does not acknowledge a read. */
  transmit(into: Uint8Array): boolean;
}

export interface Transaction {
  readonly startMs: number;
  readonly address: number;
  readonly read: boolean;
  /** Without an acknowledge: what a write meant to send, and nothing for a read. */
  readonly bytes: Uint8Array;
  readonly acknowledged: boolean;
}

/** The controller's end of the bus. */
export interface BusMaster extends I2cOptions {
  block(ms: number): void;
}

const MAX_HZ = 100_000;
const OVERHEAD_MS = 0.2;
const CLOCKS_PER_BYTE = 9;

function clockingMs(byteCount: number, hz: number): number {
  return (byteCount * CLOCKS_PER_BYTE * 1000) / hz;
}

/** What every transaction costs, answered or not. */
function addressingMs(hz: number): number {
  return OVERHEAD_MS + clockingMs(1, hz);
}

/** The chassis's I²C bus: its timing, its devices and its faults. */
export class SimulatedBus {
  /** When the devices start to answer. */
  readyAtMs = Infinity;
  /** When a transfer last went unanswered, or a read floated. */
  failedAtMs = -Infinity;
  readonly #time: Timeline;
  readonly #pins: ChassisPins;
  readonly #devices = new Map<number, I2cDevice>();
  #listeners: readonly ((transaction: Transaction) => void)[] = [];
  #failuresLeft = 0;
  #floatingReadsLeft = 0;
  #clocksToFreeSda = 0;

  constructor(time: Timeline, pins: ChassisPins) {
    this.#time = time;
    this.#pins = pins;
  }

  attach(address: number, device: I2cDevice): void {
    this.#devices.set(address, device);
  }

  /** Returns a function that ends the listening. */
  listen(callback: (transaction: Transaction) => void): () => void {
    this.#listeners = [...this.#listeners, callback];
    return () => {
      this.#listeners = this.#listeners.filter((listener) => listener !== callback);
    };
  }

  /** The next `count` transactions get no acknowledge. */
  failNext(count: number): void {
    this.#failuresLeft = count;
  }

  /** The next `count` acknowledged reads return FFH. */
  floatReads(count: number): void {
    this.#floatingReadsLeft = count;
  }

  /** A device holds SDA low until it has seen this many recovery clocks. Transfers time out meanwhile. */
  stickSda(clocksToFree: number): void {
    this.#clocksToFreeSda = clocksToFree;
  }

  get isSdaStuck(): boolean {
    return this.#clocksToFreeSda > 0;
  }

  /** One recovery clock, from a controller that drives the pin by hand. */
  pulseClock(): void {
    this.#clocksToFreeSda = Math.max(0, this.#clocksToFreeSda - 1);
  }

  /** Ends every fault. */
  release(): void {
    this.#clocksToFreeSda = this.#failuresLeft = this.#floatingReadsLeft = 0;
  }

  transfer(master: BusMaster, address: number, read: boolean, bytes: Uint8Array): boolean {
    if (!this.#isWiredTo(master)) {
      master.block(addressingMs(master.hz));
      this.failedAtMs = this.#time.nowMs;
      return false;
    }
    const startMs = this.#time.nowMs;
    const acknowledged = this.#exchange(master, address, read, bytes);
    if (!acknowledged) this.failedAtMs = this.#time.nowMs;
    if (this.#listeners.length > 0) {
      const seen = read && !acknowledged ? new Uint8Array(0) : new Uint8Array(bytes);
      const transaction: Transaction = { startMs, address, read, bytes: seen, acknowledged };
      for (const listener of this.#listeners) listener(transaction);
    }
    return acknowledged;
  }

  recover(master: BusMaster): boolean {
    master.block(addressingMs(master.hz));
    if (!this.#isWiredTo(master)) return true;
    this.#clocksToFreeSda = Math.max(0, this.#clocksToFreeSda - CLOCKS_PER_BYTE);
    return this.#clocksToFreeSda === 0;
  }

  #isWiredTo(master: BusMaster): boolean {
    return master.sda === this.#pins.sda && master.scl === this.#pins.scl;
  }

  #exchange(master: BusMaster, address: number, read: boolean, bytes: Uint8Array): boolean {
    if (this.#clocksToFreeSda > 0) {
      master.block(master.timeoutMs);
      return false;
    }
    master.block(addressingMs(master.hz));
    if (this.#failuresLeft > 0) {
      this.#failuresLeft--;
      return false;
    }
    const device = this.#devices.get(address);
    if (device === undefined || master.hz > MAX_HZ || this.#time.nowMs < this.readyAtMs) return false;
    // Status is sampled before its bytes are clocked out; a write acts after its last byte.
    if (read && !this.#sample(device, bytes)) return false;
    master.block(clockingMs(bytes.length, master.hz));
    if (!read) device.receive(bytes);
    return true;
  }

  #sample(device: I2cDevice, into: Uint8Array): boolean {
    if (!device.transmit(into)) return false;
    if (this.#floatingReadsLeft > 0) {
      this.#floatingReadsLeft--;
      this.failedAtMs = this.#time.nowMs;
      into.fill(0xff);
    }
    return true;
  }
}
