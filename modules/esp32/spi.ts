import type { SpiDevice, SpiOptions } from "../hardware/ports.js";
import { Esp32Output } from "./digital.js";
import type { Sdk, Spi } from "./sdk.js";

/** `SPI2_HOST`; the one before it serves the flash chip. */
const PORT = 1;

export class Esp32Spi implements SpiDevice {
  readonly #sdk: Sdk;
  readonly #select: Esp32Output;
  readonly #pins: number[];
  readonly #spi: Spi;

  constructor(sdk: Sdk, { clock, dataOut, dataIn, select, hz }: SpiOptions) {
    this.#sdk = sdk;
    this.#pins = dataIn === undefined ? [clock, dataOut] : [clock, dataOut, dataIn];
    // The SDK would open the select low, and keep it low from one transfer to the next.
    this.#select = new Esp32Output(sdk, select, true);
    try {
      this.#spi = new sdk.SPI({
        port: PORT,
        clock,
        out: dataOut,
        hz,
        ...(dataIn !== undefined && { in: dataIn }),
      });
    } catch (error) {
      this.#select.close();
      throw error;
    }
  }

  transfer(bytes: Uint8Array): void {
    this.#select.write(false);
    this.#spi.transfer(bytes);
    this.#select.write(true);
  }

  close(): void {
    this.#spi.close();
    this.#select.close();
    for (const pin of this.#pins.splice(0)) this.#sdk.natives.floatPin(pin);
  }
}
