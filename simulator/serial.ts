import type { SerialListener } from "../modules/hardware/ports.js";
import type { Alarm, Timeline } from "./timeline.js";

/** Ten bits at 115200 baud. */
const BYTE_MS = 10 / 115.2;
const FIFO_BYTES = 128;
/** An idle controller is woken by this many bytes, or by the end of a burst. */
const WAKE_BYTES = 16;
const ROUNDING_BYTES = 1e-4;

interface Burst {
  bytes: Uint8Array;
  startMs: number;
}

/** One direction of the line: bytes that are waiting, under way, or arrived and not yet collected. */
class Wire {
  readonly #bursts: Burst[] = [];
  #idleAtMs = 0;

  get idleAtMs(): number {
    return this.#idleAtMs;
  }

  put(bytes: Uint8Array, nowMs: number): void {
    if (bytes.length === 0) return;
    const startMs = Math.max(nowMs, this.#idleAtMs);
    this.#bursts.push({ bytes: new Uint8Array(bytes), startMs });
    this.#idleAtMs = startMs + bytes.length * BYTE_MS;
  }

  /** When the oldest burst, or its first `maxBytes`, will have arrived. */
  arrivalMs(maxBytes: number): number {
    if (this.#bursts.length === 0) return Infinity;
    const { bytes, startMs } = this.#bursts[0];
    return startMs + Math.min(bytes.length, maxBytes) * BYTE_MS;
  }

  collect(nowMs: number): Uint8Array {
    const arrived: number[] = [];
    while (this.#bursts.length > 0) {
      const burst = this.#bursts[0];
      const count = Math.min(
        burst.bytes.length,
        Math.floor((nowMs - burst.startMs) / BYTE_MS + ROUNDING_BYTES),
      );
      if (count <= 0) break;
      for (let index = 0; index < count; index++) arrived.push(burst.bytes[index]);
      burst.bytes = burst.bytes.subarray(count);
      burst.startMs += count * BYTE_MS;
      if (burst.bytes.length === 0) this.#bursts.shift();
    }
    return new Uint8Array(arrived);
  }

  /** Forgets what has not arrived yet. */
  cut(nowMs: number): void {
    const arrived = this.collect(nowMs);
    this.#bursts.length = 0;
    if (arrived.length > 0) this.#bursts.push({ bytes: arrived, startMs: nowMs - arrived.length * BYTE_MS });
    this.#idleAtMs = nowMs;
  }
}

/** The service port. `send` and `onData` are the host's end; the rest is the controller's UART. */
export class SimulatedSerial {
  onData: (bytes: Uint8Array) => void = () => {};
  /** Received bytes that found the FIFO full. */
  overflowedBytes = 0;
  readonly #time: Timeline;
  readonly #toController = new Wire();
  readonly #toHost = new Wire();
  readonly #controllerReceives: Alarm;
  readonly #hostReceives: Alarm;
  readonly #writable: Alarm;
  #listener: SerialListener | undefined;

  constructor(time: Timeline) {
    this.#time = time;
    this.#controllerReceives = time.createAlarm(() => this.#deliverToController());
    this.#hostReceives = time.createAlarm(() => this.#deliverToHost());
    this.#writable = time.createAlarm(() => this.#listener?.onWritable());
  }

  send(bytes: Uint8Array): void {
    this.#toController.put(bytes, this.#time.nowMs);
    this.#armDeliveries();
  }

  attachUart(listener: SerialListener): void {
    this.#listener = listener;
  }

  /** Returns how many bytes fitted into the transmit FIFO. */
  writeFromUart(bytes: Uint8Array): number {
    const nowMs = this.#time.nowMs;
    const queued = Math.max(0, Math.ceil((this.#toHost.idleAtMs - nowMs) / BYTE_MS - ROUNDING_BYTES));
    const taken = Math.min(bytes.length, FIFO_BYTES - queued);
    this.#toHost.put(bytes.subarray(0, taken), nowMs);
    if (taken < bytes.length)
      this.#time.arm(this.#writable, this.#toHost.idleAtMs - (FIFO_BYTES / 2) * BYTE_MS);
    this.#armDeliveries();
    return taken;
  }

  /** Empties the FIFOs. An orderly restart lets the transmitter finish first. */
  resetUart(finishSending: boolean): void {
    this.#listener = undefined;
    this.#time.disarm(this.#writable);
    this.#toController.collect(this.#time.nowMs);
    if (!finishSending) this.#toHost.cut(this.#time.nowMs);
    this.#armDeliveries();
  }

  #armDeliveries(): void {
    this.#time.arm(this.#controllerReceives, this.#toController.arrivalMs(WAKE_BYTES));
    this.#time.arm(this.#hostReceives, this.#toHost.arrivalMs(FIFO_BYTES));
  }

  #deliverToController(): void {
    const arrived = this.#toController.collect(this.#time.nowMs);
    this.#armDeliveries();
    if (this.#listener === undefined) return;
    this.overflowedBytes += Math.max(0, arrived.length - FIFO_BYTES);
    this.#listener.onReceive(arrived.subarray(0, FIFO_BYTES));
    // The port lends its buffer for the call only; wiping it exposes firmware that keeps it.
    arrived.fill(0);
  }

  #deliverToHost(): void {
    const arrived = this.#toHost.collect(this.#time.nowMs);
    this.#armDeliveries();
    this.onData(arrived);
  }
}
