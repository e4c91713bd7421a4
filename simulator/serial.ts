import { CONSOLE_BAUD } from "../modules/hardware/baud.js";
import type { SerialListener } from "../modules/hardware/ports.js";
import type { Alarm, Timeline } from "./timeline.js";

const FIFO_BYTES = 128;
/** An idle controller is woken by this many bytes, or by the end of a burst. */
const WAKE_BYTES = 16;
const HOST_TURN_MS = 0.5;
const ROUNDING_BYTES = 1e-4;

interface Burst {
  bytes: Uint8Array;
  startMs: number;
  readonly baud: number;
}

/** A start bit, eight data bits and a stop bit. */
function byteMs(baud: number): number {
  return 10_000 / baud;
}

/** Stands for whatever a receiver makes of a byte at the wrong rate. */
function garbled(byte: number): number {
  return (byte * 73 + 0x9b) & 0xff;
}

/** One direction of the line: bytes that are waiting, under way, or arrived and not yet collected. */
class Wire {
  readonly #bursts: Burst[] = [];
  #idleAtMs = 0;

  get idleAtMs(): number {
    return this.#idleAtMs;
  }

  put(bytes: Uint8Array, nowMs: number, baud: number): void {
    if (bytes.length === 0) return;
    const startMs = Math.max(nowMs, this.#idleAtMs);
    this.#bursts.push({ bytes: new Uint8Array(bytes), startMs, baud });
    this.#idleAtMs = startMs + bytes.length * byteMs(baud);
  }

  /** When the oldest burst, or its first `maxBytes`, will have arrived. */
  arrivalMs(maxBytes: number): number {
    if (this.#bursts.length === 0) return Infinity;
    const { bytes, startMs, baud } = this.#bursts[0];
    return startMs + Math.min(bytes.length, maxBytes) * byteMs(baud);
  }

  /** What has arrived, as a receiver at `baud` reads it. */
  collect(nowMs: number, baud: number | null): Uint8Array {
    const arrived: number[] = [];
    while (this.#bursts.length > 0) {
      const burst = this.#bursts[0];
      const count = Math.min(
        burst.bytes.length,
        Math.floor((nowMs - burst.startMs) / byteMs(burst.baud) + ROUNDING_BYTES),
      );
      if (count <= 0) break;
      for (let index = 0; index < count; index++)
        arrived.push(baud === null || burst.baud === baud ? burst.bytes[index] : garbled(burst.bytes[index]));
      burst.bytes = burst.bytes.subarray(count);
      burst.startMs += count * byteMs(burst.baud);
      if (burst.bytes.length === 0) this.#bursts.shift();
    }
    return new Uint8Array(arrived);
  }

  /** Forgets what has not arrived yet. */
  cut(nowMs: number, baud: number): void {
    const arrived = this.collect(nowMs, baud);
    this.#bursts.length = 0;
    if (arrived.length > 0)
      this.#bursts.push({ bytes: arrived, startMs: nowMs - arrived.length * byteMs(baud), baud });
    this.#idleAtMs = nowMs;
  }
}

/** The service port. `send` and `onData` are the host's end; the rest is the controller's UART. */
export class SimulatedSerial {
  onData: (bytes: Uint8Array) => void = () => {};
  /** The host's turn while the firmware is in a blocking call. Without it the host too stands still. */
  whileBlocked: (() => void) | null = null;
  /** Received bytes that found the FIFO and the buffer full. */
  overflowedBytes = 0;
  /** Null is a pseudo-terminal, which suits any rate. */
  hostBaud: number | null = CONSOLE_BAUD;
  /** The cable garbles anything faster, as a slow opto-isolator does. */
  maxBaud = Infinity;
  readonly #time: Timeline;
  readonly #toController = new Wire();
  readonly #toHost = new Wire();
  readonly #controllerReceives: Alarm;
  readonly #hostReceives: Alarm;
  readonly #writable: Alarm;
  #listener: SerialListener | undefined;
  #uartBaud = CONSOLE_BAUD;
  #receiveRoomBytes = FIFO_BYTES;

  constructor(time: Timeline) {
    this.#time = time;
    this.#controllerReceives = time.createAlarm(() => this.#deliverToController());
    this.#hostReceives = time.createAlarm(() => this.#deliverToHost());
    this.#writable = time.createAlarm(() => this.#listener?.onWritable());
  }

  get uartBaud(): number {
    return this.#uartBaud;
  }

  /** How long the bytes that the host has sent will still keep the line busy. */
  get sendBacklogMs(): number {
    return Math.max(0, this.#toController.idleAtMs - this.#time.nowMs);
  }

  send(bytes: Uint8Array): void {
    this.#put(this.#toController, bytes, this.hostBaud ?? this.#uartBaud);
    this.#armDeliveries();
  }

  /** Moves time on for a blocking call. */
  passBlocked(ms: number): void {
    const time = this.#time;
    const endMs = time.nowMs + ms;
    while (this.whileBlocked && time.nowMs + HOST_TURN_MS < endMs) {
      time.passTo(time.nowMs + HOST_TURN_MS);
      if (this.#hostReceives.dueMs <= time.nowMs) this.#deliverToHost();
      this.whileBlocked();
    }
    time.passTo(endMs);
  }

  attachUart(listener: SerialListener, bufferBytes: number): void {
    this.#listener = listener;
    this.#receiveRoomBytes = FIFO_BYTES + bufferBytes;
  }

  /** Returns how long the transmitter needs to finish at the old rate. */
  setUartBaud(baud: number): number {
    this.#uartBaud = baud;
    return Math.max(0, this.#toHost.idleAtMs - this.#time.nowMs);
  }

  /** Returns how many bytes fitted into the transmit FIFO. */
  writeFromUart(bytes: Uint8Array): number {
    const nowMs = this.#time.nowMs;
    const eachMs = byteMs(this.#uartBaud);
    const queued = Math.max(0, Math.ceil((this.#toHost.idleAtMs - nowMs) / eachMs - ROUNDING_BYTES));
    const taken = Math.min(bytes.length, Math.max(0, FIFO_BYTES - queued));
    this.#put(this.#toHost, bytes.subarray(0, taken), this.#uartBaud);
    if (taken < bytes.length)
      this.#time.arm(this.#writable, this.#toHost.idleAtMs - (FIFO_BYTES / 2) * eachMs);
    this.#armDeliveries();
    return taken;
  }

  /** Empties the FIFOs. An orderly restart lets the transmitter finish first. */
  resetUart(finishSending: boolean): void {
    this.#listener = undefined;
    this.#time.disarm(this.#writable);
    this.#toController.collect(this.#time.nowMs, this.#uartBaud);
    if (!finishSending) this.#toHost.cut(this.#time.nowMs, this.hostBaud ?? this.#uartBaud);
    this.#uartBaud = CONSOLE_BAUD;
    this.#armDeliveries();
  }

  #put(wire: Wire, bytes: Uint8Array, baud: number): void {
    wire.put(baud > this.maxBaud ? bytes.map(garbled) : bytes, this.#time.nowMs, baud);
  }

  #armDeliveries(): void {
    this.#time.arm(this.#controllerReceives, this.#toController.arrivalMs(WAKE_BYTES));
    this.#time.arm(this.#hostReceives, this.#toHost.arrivalMs(FIFO_BYTES));
  }

  #deliverToController(): void {
    const arrived = this.#toController.collect(this.#time.nowMs, this.#uartBaud);
    this.#armDeliveries();
    if (this.#listener === undefined) return;
    this.overflowedBytes += Math.max(0, arrived.length - this.#receiveRoomBytes);
    this.#listener.onReceive(arrived.subarray(0, this.#receiveRoomBytes));
    // The port lends its buffer for the call only; wiping it exposes firmware that keeps it.
    arrived.fill(0);
  }

  #deliverToHost(): void {
    const arrived = this.#toHost.collect(this.#time.nowMs, this.hostBaud);
    this.#armDeliveries();
    this.onData(arrived);
  }
}
