export type PinUse = "input" | "output" | "analog input";

const PIN_COUNT = 40;
const FIRST_INPUT_ONLY_PIN = 34;
/** 6 to 11 serve the flash chip; the others are not bonded out. */
const UNUSABLE_PINS = [6, 7, 8, 9, 10, 11, 20, 24, 28, 29, 30, 31];
const ADC_PINS = [0, 2, 4, 12, 13, 14, 15, 25, 26, 27, 32, 33, 34, 35, 36, 37, 38, 39];
const HIGH_MV = 3300;

/** The ESP32's pins: which are open, what they drive, and what the chassis puts on them. */
export class Pins {
  beforeChange: () => void = () => {};
  afterChange: () => void = () => {};
  /** The chassis sees these the other way up, and is seen so. */
  inverted: readonly number[] = [];
  readonly #open = new Set<number>();
  /** A floating pin is pulled down, so it is the same as 0. */
  readonly #drivenMv: number[] = new Array<number>(PIN_COUNT).fill(0);
  readonly #sourcesMv = new Map<number, () => number>();

  /** Whether the controller drives `pin` high. A pin that is not wired is low. */
  isHigh(pin: number | undefined): boolean {
    return this.drivenMv(pin) > HIGH_MV / 2;
  }

  drivenMv(pin: number | undefined): number {
    return pin === undefined ? 0 : this.#drivenMv[pin];
  }

  isOpen(pin: number): boolean {
    return this.#open.has(pin);
  }

  wireVoltage(pin: number | undefined, sourceMv: () => number): void {
    if (pin !== undefined) this.#sourcesMv.set(pin, sourceMv);
  }

  wireLevel(pin: number | undefined, isHigh: () => boolean): void {
    this.wireVoltage(pin, () => (isHigh() !== this.inverted.includes(pin!) ? HIGH_MV : 0));
  }

  senseMv(pin: number): number {
    return this.#sourcesMv.get(pin)?.() ?? 0;
  }

  sensesHigh(pin: number): boolean {
    return this.senseMv(pin) > HIGH_MV / 2;
  }

  /** Opens all of `pins` or, if one of them cannot be opened, none. */
  open(use: PinUse, ...pins: number[]): void {
    pins.forEach((pin, index) => {
      if (!Number.isInteger(pin) || pin < 0 || pin >= PIN_COUNT || UNUSABLE_PINS.includes(pin)) {
        throw new RangeError(`pin ${pin} is not a usable GPIO`);
      }
      if (use === "output" && pin >= FIRST_INPUT_ONLY_PIN) throw new RangeError(`pin ${pin} is input only`);
      if (use === "analog input" && !ADC_PINS.includes(pin)) throw new RangeError(`pin ${pin} has no ADC`);
      if (this.#open.has(pin) || pins.indexOf(pin) !== index) throw new Error(`pin ${pin} is already open`);
    });
    for (const pin of pins) this.#open.add(pin);
  }

  close(pin: number): void {
    this.#open.delete(pin);
    this.#put(pin, 0);
  }

  drive(pin: number, fraction: number): void {
    this.#put(pin, this.inverted.includes(pin) ? 1 - fraction : fraction);
  }

  #put(pin: number, fraction: number): void {
    if (this.#drivenMv[pin] === fraction * HIGH_MV) return;
    this.beforeChange();
    this.#drivenMv[pin] = fraction * HIGH_MV;
    this.afterChange();
  }

  /** As when only the processors are reset: nobody holds the pins, and they keep their levels. */
  abandonAll(): void {
    this.#open.clear();
  }

  /** Lets go of every pin at the same instant. */
  floatAll(): void {
    this.beforeChange();
    this.#open.clear();
    this.#drivenMv.fill(0);
    this.afterChange();
  }
}
