import type { Clock, IrListener, IrReceiver, Timer } from "../hardware/ports.js";
import { FRAME_GAP_US, MAX_ENTRIES } from "../remote/decoder.js";
import type { Natives } from "./sdk.js";

const POLL_MS = 10;
const LEVEL_HIGH = 0x8000;

/** The RMT peripheral captures frames into a short queue, which is polled. */
export class Esp32IrReceiver implements IrReceiver {
  readonly #natives: Natives;
  readonly #pin: number;
  readonly #onFrame: IrListener;
  readonly #timer: Timer;
  readonly #halfwords = new Uint16Array(MAX_ENTRIES + 2);
  #closed = false;

  constructor(natives: Natives, clock: Clock, pin: number, onFrame: IrListener) {
    natives.openCapture(pin, FRAME_GAP_US);
    this.#natives = natives;
    this.#pin = pin;
    this.#onFrame = onFrame;
    this.#timer = clock.createTimer(() => this.poll());
    this.#timer.start(POLL_MS);
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#timer.stop();
    this.#natives.closeCapture();
    this.#natives.floatPin(this.#pin);
  }

  private poll(): void {
    const count = this.#natives.readCapture(this.#halfwords);
    this.#timer.start(count > 0 ? 0 : POLL_MS);
    if (count > 0) this.deliver(this.#halfwords.subarray(0, count));
  }

  private deliver(frame: Uint16Array): void {
    // The receiver is low during a mark. The silence that ends a frame has no length.
    const start = frame[0] & LEVEL_HIGH ? 1 : 0;
    let length = 0;
    for (let us; (us = frame[start + length] & ~LEVEL_HIGH) > 0;) frame[length++] = us;
    if (length > 0 && length <= MAX_ENTRIES) this.#onFrame(frame.subarray(0, length - 1 + (length % 2)));
  }
}
