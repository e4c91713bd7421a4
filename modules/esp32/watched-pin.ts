import { HeldPin } from "./pins.js";
import type { Readable, Sdk } from "./sdk.js";

const WATCH_MS = 25;

/**
 * An input that C can watch. The ADC has no interrupt for a level, and the SDK's for a digital pin would run from flash
 * in the middle of an erase.
 */
export class WatchedPin<Io extends Readable & { close(): void }> extends HeldPin<Io> {
  readonly #sdk: Sdk;
  #watch: object | undefined;

  constructor(sdk: Sdk, pin: number, io: Io) {
    super(sdk.natives, pin, io);
    this.#sdk = sdk;
  }

  override close(): void {
    this.endWatch();
    super.close();
  }

  protected watch(least: number, most: number, listener: () => void): void {
    this.endWatch();
    this.#watch = this.#sdk.natives.watchPin(this.io, least, most, WATCH_MS, () => {
      this.endWatch();
      listener();
    });
  }

  private endWatch(): void {
    if (this.#watch) this.#sdk.Timer.clear(this.#watch);
    this.#watch = undefined;
  }
}
