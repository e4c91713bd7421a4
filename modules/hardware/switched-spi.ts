import type { Hardware, SpiDevice, SpiOptions } from "./ports.js";

/** A device on the switched supply. Its pins float while that is off, as a high one would feed it through its input. */
export class SwitchedSpi implements SpiDevice {
  readonly #hardware: Pick<Hardware, "clock" | "openSpi">;
  readonly #options: SpiOptions;
  readonly #settleMs: number;
  #device: SpiDevice | undefined;
  #suppliedAtMs = Infinity;

  /** The supply takes `settleMs` to rise. */
  constructor(hardware: Pick<Hardware, "clock" | "openSpi">, options: SpiOptions, settleMs: number) {
    this.#hardware = hardware;
    this.#options = options;
    this.#settleMs = settleMs;
  }

  followSupply(on: boolean): void {
    if (on) this.#suppliedAtMs = this.#hardware.clock.nowMs() + this.#settleMs;
    else this.close();
  }

  /** Without its supply the device reads as zeros. */
  transfer(bytes: Uint8Array): void {
    if (!this.#device && this.#hardware.clock.nowMs() >= this.#suppliedAtMs) {
      this.#device = this.#hardware.openSpi(this.#options);
    }
    if (this.#device) this.#device.transfer(bytes);
    else bytes.fill(0);
  }

  close(): void {
    this.#suppliedAtMs = Infinity;
    this.#device?.close();
    this.#device = undefined;
  }
}
