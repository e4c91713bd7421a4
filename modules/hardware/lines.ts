import type { InputPin, OutputPin } from "./ports.js";

/** An output by what it means, whichever level that is on the board. */
export class Switch {
  /** What it supplies, which is told after the pin has moved. An object, as a closure would cost RAM. */
  declare load?: { followSupply(on: boolean): void };
  readonly #pin: Pick<OutputPin, "write">;
  readonly #activeLow: boolean;
  #active = false;

  /** `pin` must have been opened at its inactive level. */
  constructor(pin: Pick<OutputPin, "write">, activeLow: boolean) {
    this.#pin = pin;
    this.#activeLow = activeLow;
  }

  set(active: boolean): void {
    if (active === this.#active) return;
    this.#active = active;
    this.#pin.write(active !== this.#activeLow);
    this.load?.followSupply(active);
  }
}

/** An input by what it means. */
export class Sense {
  readonly #pin: InputPin;
  readonly #activeLow: boolean;

  constructor(pin: InputPin, activeLow: boolean) {
    this.#pin = pin;
    this.#activeLow = activeLow;
  }

  isActive(): boolean {
    return this.#pin.isHigh() !== this.#activeLow;
  }

  /** Calls `listener` once, when it is. False if the pin cannot tell, and must be polled. */
  whenActive(listener: () => void): boolean {
    this.#pin.whenAt?.(!this.#activeLow, listener);
    return this.#pin.whenAt !== undefined;
  }
}
