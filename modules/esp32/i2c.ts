import type { I2cBus, I2cOptions } from "../hardware/ports.js";
import { clearBus } from "./i2c-clear.js";
import type { I2cDevice, Sdk } from "./sdk.js";

/** No chip has it. An SDK object for it claims and checks the pins on opening, and sends nothing. */
const RESERVED_ADDRESS = 0x7f;

/** The SDK wants an object for each address, and runs those with the same pins on one controller. */
export class Esp32I2c implements I2cBus {
  readonly #sdk: Sdk;
  readonly #options: I2cOptions;
  /** By address. Every transfer looks here, which costs far less than a call of a `Map`. */
  #devices: Record<number, I2cDevice> = {};
  #closed = false;

  constructor(sdk: Sdk, options: I2cOptions) {
    this.#sdk = sdk;
    this.#options = options;
    this.openDevice(RESERVED_ADDRESS);
  }

  write(address: number, bytes: Uint8Array): boolean {
    const device = this.#devices[address] ?? this.openDevice(address);
    try {
      return device.write(bytes) === undefined;
    } catch (error) {
      return failedTransfer(error);
    }
  }

  read(address: number, into: Uint8Array): boolean {
    const device = this.#devices[address] ?? this.openDevice(address);
    try {
      device.read(into);
      return true;
    } catch (error) {
      return failedTransfer(error);
    }
  }

  writeRegisters(
    address: number,
    image: Uint8Array,
    order: Uint8Array,
    from: number,
    count: number,
  ): boolean {
    const device = this.#devices[address] ?? this.openDevice(address);
    try {
      this.#sdk.natives.writeRegisters(device, image, order, from, count);
      return true;
    } catch (error) {
      return failedTransfer(error);
    }
  }

  recover(): boolean {
    this.requireOpen();
    this.closeDevices();
    const free = clearBus(this.#sdk, this.#options);
    this.openDevice(RESERVED_ADDRESS);
    return free;
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.closeDevices();
    this.#sdk.natives.floatPin(this.#options.sda);
    this.#sdk.natives.floatPin(this.#options.scl);
  }

  private openDevice(address: number): I2cDevice {
    this.requireOpen();
    const { sda, scl, hz, timeoutMs } = this.#options;
    // The timeout counts 1 ms ticks, of which the first may be nearly over.
    const timeout = Math.ceil(timeoutMs) + 1;
    return (this.#devices[address] = new this.#sdk.I2C({ data: sda, clock: scl, hz, address, timeout }));
  }

  private requireOpen(): void {
    if (this.#closed) throw new Error("the I2C bus is closed");
  }

  private closeDevices(): void {
    for (const device of Object.values(this.#devices)) device.close();
    this.#devices = {};
  }
}

/** These two are the caller's fault, such as reading into a preloaded buffer: they must not pass for a dead chip. */
function failedTransfer(error: unknown): false {
  if (error instanceof TypeError || error instanceof RangeError) throw error;
  return false;
}
