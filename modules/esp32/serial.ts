import type { SerialLine, SerialListener } from "../hardware/ports.js";
import type { Sdk, Serial } from "./sdk.js";

/** `config.console` in manifest.json. */
export interface ConsoleConfig {
  readonly port: number;
  readonly transmitPin: number;
  readonly receivePin: number;
}

const BAUD = 115_200;
const FIFO_BYTES = 128;
/** The UART would wait for 96, which leaves the event loop under 3 ms before bytes are lost. This leaves 10. */
const WAKE_AT_BYTES = 12;
const WAKE_AFTER_IDLE_BYTES = 4;

export class Esp32Serial implements SerialLine {
  readonly #serial: Serial;
  readonly #received = new Uint8Array(FIFO_BYTES);
  #listener: SerialListener | undefined;
  /** Never more than the FIFO really has: the SDK reports its room only in `onWritable`. */
  #roomBytes = 0;
  #cutShort = false;

  constructor({ Serial, natives }: Sdk, { port, transmitPin, receivePin }: ConsoleConfig) {
    // For port 2 the SDK sets up UART2, then reads and writes UART1.
    if (port !== 0 && port !== 1) throw new RangeError("the console's port must be 0 or 1");
    this.#serial = new Serial({
      port,
      transmit: transmitPin,
      receive: receivePin,
      baud: BAUD,
      onReadable: () => this.#onReadable(),
      onWritable: (roomBytes) => this.#onWritable(roomBytes),
    });
    natives.setReceiveThresholds(port, WAKE_AT_BYTES, WAKE_AFTER_IDLE_BYTES);
  }

  listen(listener: SerialListener): void {
    this.#listener = listener;
  }

  write(bytes: Uint8Array): number {
    const count = Math.min(bytes.length, this.#roomBytes);
    if (count < bytes.length) this.#cutShort = true;
    if (count === 0) return 0;
    this.#serial.write(count < bytes.length ? bytes.subarray(0, count) : bytes);
    this.#roomBytes -= count;
    return count;
  }

  #onReadable(): void {
    const count = this.#serial.read(this.#received);
    if (count) this.#listener?.onReceive(this.#received.subarray(0, count));
  }

  #onWritable(roomBytes: number): void {
    this.#roomBytes = roomBytes;
    if (!this.#cutShort) return;
    this.#cutShort = false;
    this.#listener?.onWritable();
  }
}
