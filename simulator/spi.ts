import type { SpiOptions } from "../modules/hardware/ports.js";

export type SpiPins = Omit<SpiOptions, "hz">;

export interface SpiPeripheral {
  /** One chip-select frame. It replaces `bytes` with what it shifts out. */
  exchange(bytes: Uint8Array): void;
}

/** Assumed: the driver's set-up and the call from the script. */
const FRAME_OVERHEAD_MS = 0.05;

export function transferMs(byteCount: number, hz: number): number {
  return FRAME_OVERHEAD_MS + (8000 * byteCount) / hz;
}

/** What is wired to the controller's SPI pins. */
export class SimulatedSpi {
  readonly #attached: { pins: SpiPins; peripheral: SpiPeripheral }[] = [];

  attach(pins: SpiPins, peripheral: SpiPeripheral): void {
    this.#attached.push({ pins, peripheral });
  }

  /** A data input that nothing drives reads as zeros. */
  transfer(master: SpiPins, bytes: Uint8Array): void {
    const wired = this.#attached.find(
      ({ pins }) =>
        pins.clock === master.clock && pins.dataOut === master.dataOut && pins.select === master.select,
    );
    wired?.peripheral.exchange(bytes);
    if (master.dataIn === undefined || master.dataIn !== wired?.pins.dataIn) bytes.fill(0);
  }
}
