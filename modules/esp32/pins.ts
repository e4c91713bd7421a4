import type { Natives } from "./sdk.js";

const PIN_COUNT = 40;

/** The pins a board may use. The SDK would hand out the flash chip's too, and which those are varies by module. */
export class BoardPins {
  readonly #natives: Natives;
  readonly #pins: number[] = [];

  /** Call before any driver has taken a pin. */
  constructor(natives: Natives, consolePins: readonly number[]) {
    this.#natives = natives;
    for (let pin = 0; pin < PIN_COUNT; pin++) {
      if (natives.isPinFree(pin) && !consolePins.includes(pin)) this.#pins.push(pin);
    }
  }

  require(pin: number): number {
    if (this.#pins.includes(pin)) return pin;
    throw new RangeError(`GPIO ${pin} does not exist, or belongs to the flash chip or the console`);
  }

  floatAll(): void {
    for (const pin of this.#pins) this.#natives.floatPin(pin);
  }
}

/** A pin held through one of the SDK's classes, none of which lets it float when closed. */
export class HeldPin<Io extends { close(): void }> {
  protected readonly io: Io;
  readonly #natives: Natives;
  readonly #pin: number;
  #closed = false;

  constructor(natives: Natives, pin: number, io: Io) {
    this.#natives = natives;
    this.#pin = pin;
    this.io = io;
  }

  close(): void {
    // By a second close the pin may have a new owner.
    if (this.#closed) return;
    this.#closed = true;
    this.io.close();
    this.#natives.floatPin(this.#pin);
  }
}
