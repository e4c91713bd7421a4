import { CONSOLE_BAUD } from "../hardware/baud.js";
import type { Clock, SerialLine, SerialListener, Timer } from "../hardware/ports.js";
import { EVENT } from "./events.js";
import type { Natives } from "./sdk.js";

/** `config.console` in manifest.json. */
export interface ConsoleConfig {
  readonly port: number;
  readonly transmitPin: number;
  readonly receivePin: number;
}

/** The driver wants more than the FIFO holds. */
const LEAST_BUFFER_BYTES = 256;
/** While bytes come or go, the script looks this often, rather than wake for every few. */
const TRANSFER_POLL_MS = 1;
const CONSOLE_POLL_MS = 4;
/** The console spends time on every byte, so a flood is handed over in pieces, with other tasks' turns between. */
const CONSOLE_PIECE_BYTES = 64;
const TRANSFER_PIECE_BYTES = 1040;

/** ESP-IDF's buffered UART driver: the SDK's own class has only the FIFO behind it. */
export class Esp32Serial implements SerialLine {
  readonly #natives: Natives;
  readonly #config: ConsoleConfig;
  readonly #timer: Timer;
  readonly #buffer = new Uint8Array(TRANSFER_PIECE_BYTES);
  #piece = this.#buffer.subarray(0, CONSOLE_PIECE_BYTES);
  #listener: SerialListener | undefined;
  #cutShort = false;
  #pollMs = CONSOLE_POLL_MS;
  readonly #poll = (): void => this.poll();

  constructor(natives: Natives, clock: Clock, config: ConsoleConfig) {
    this.#natives = natives;
    this.#config = config;
    this.#timer = clock.createTimer(this.#poll);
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
      this.#timer.start(this.#pollMs);
    }
    return count;
  }

  setBaud(baud: number): void {
    this.#natives.setUartBaud(this.#config.port, baud);
    this.#pollMs = baud > CONSOLE_BAUD ? TRANSFER_POLL_MS : CONSOLE_POLL_MS;
    this.#piece = this.#buffer.subarray(0, baud > CONSOLE_BAUD ? TRANSFER_PIECE_BYTES : CONSOLE_PIECE_BYTES);
  }

  private poll(): void {
    const count = this.#natives.readUart(this.#config.port, this.#piece);
    const mayHaveMore = count === this.#piece.length;
    if (count > 0) this.#listener?.onReceive(this.#buffer.subarray(0, count));
    if (this.#cutShort) {
      this.#cutShort = false;
      this.#listener?.onWritable();
    }
    if (count > 0 || this.#cutShort) this.#timer.start(mayHaveMore ? TRANSFER_POLL_MS : this.#pollMs);
    else this.#natives.wakeOn(EVENT.serial, this.#poll);
  }
}
