import type { Flash } from "../hardware/ports.js";
import type { Partition, Sdk } from "./sdk.js";

export class Esp32Flash implements Flash {
  readonly sizeBytes: number;
  readonly sectorBytes: number;
  readonly #partition: Partition;

  constructor({ flash }: Sdk, path: "settings" | "running" | "nextota") {
    this.#partition = flash.open({ path });
    const { size, blockLength } = this.#partition.status();
    this.sizeBytes = size;
    this.sectorBytes = blockLength;
  }

  read(offset: number, into: Uint8Array): void {
    this.#partition.read(into, offset);
  }

  write(offset: number, bytes: Uint8Array): void {
    this.#partition.write(bytes, offset);
  }

  eraseSector(sector: number): void {
    this.#partition.eraseBlock(sector, sector + 1);
  }
}
