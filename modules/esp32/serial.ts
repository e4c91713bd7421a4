import { CONSOLE_BAUD } from "../hardware/baud.js";
import type { Clock, SerialLine, SerialListener, Timer } from "../hardware/ports.js";
import type { Natives } from "./sdk.js";

/** `config.console` in manifest.json. */
export interface ConsoleConfig {
  readonly port: number;
  readonly transmitPin: number;
  readonly receivePin: number;
}

/** The driver wants more than the FIFO holds. */
const LEAST_BUFFER_BYTES = 256;
const BUSY_POLL_MS = 1;
const IDLE_POLL_MS = 10;
const BUSY_FOR_MS = 500;
/** The console spends time on every byte, so a flood is handed over in pieces, with other tasks' turns between. */
const CONSOLE_PIECE_BYTES = 64;
const TRANSFER_PIECE_BYTES = 1040;

/** ESP-IDF's buffered UART driver, polled: the SDK's own class has only the FIFO behind it. */
export class Esp32Serial implements SerialLine {
  readonly #natives: Natives;
  readonly #clock: Clock;
  readonly #config: ConsoleConfig;
  readonly #timer: Timer;
  readonly #buffer = new Uint8Array(TRANSFER_PIECE_BYTES);
  #piece = this.#buffer.subarray(0, CONSOLE_PIECE_BYTES);
  #listener: SerialListener | undefined;
  #cutShort = false;
  #busyUntilMs = 0;

  constructor(natives: Natives, clock: Clock, config: ConsoleConfig) {
    this.#natives = natives;
    this.#clock = clock;
    this.#config = config;
    this.#timer = clock.createTimer(() => this.poll());
  }

  listen(listener: SerialListener, bufferBytes = 0): void {
    const { port, transmitPin, receivePin } = this.#config;
    if (!this.#listener)
      this.#natives.openUart(
        port,
        transmitPin,
        receivePin,
        CONSOLE_BAUD,
        Math.max(bufferBytes, LEAST_BUFFER_BYTES),
      );
    this.#listener = listener;
    this.#timer.start(0);
  }

  write(bytes: Uint8Array): number {
    const count = Math.max(0, this.#natives.writeUart(this.#config.port, bytes));
    if (count < bytes.length && !this.#cutShort) {
      this.#cutShort = true;
      this.#timer.start(BUSY_POLL_MS);
    }
    return count;
  }

  setBaud(baud: number): void {
    this.#natives.setUartBaud(this.#config.port, baud);
    this.#piece = this.#buffer.subarray(0, baud > CONSOLE_BAUD ? TRANSFER_PIECE_BYTES : CONSOLE_PIECE_BYTES);
  }

  private poll(): void {
    const nowMs = this.#clock.nowMs();
    const count = this.#natives.readUart(this.#config.port, this.#piece);
    if (count > 0) {
      this.#busyUntilMs = nowMs + BUSY_FOR_MS;
      this.#listener?.onReceive(this.#buffer.subarray(0, count));
    }
    if (this.#cutShort) {
      this.#cutShort = false;
      this.#listener?.onWritable();
    }
    this.#timer.start(this.#cutShort || nowMs < this.#busyUntilMs ? BUSY_POLL_MS : IDLE_POLL_MS);
  }
}
