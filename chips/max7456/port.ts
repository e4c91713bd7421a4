import type { SpiDevice } from "../../modules/hardware/ports.js";

const READ = 0x80;

/** The chip's registers, one to a chip-select frame. */
export class RegisterPort {
  readonly #spi: SpiDevice;
  readonly #frame = new Uint8Array(2);

  constructor(spi: SpiDevice) {
    this.#spi = spi;
  }

  write(register: number, value: number): void {
    this.#frame[0] = register;
    this.#frame[1] = value;
    this.#spi.transfer(this.#frame);
  }

  read(register: number): number {
    this.write(register | READ, 0);
    return this.#frame[1];
  }
}
