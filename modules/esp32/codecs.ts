import type { Codecs, Inflater, Sha256 } from "../hardware/ports.js";
import type { Sdk } from "./sdk.js";

export class Esp32Codecs implements Codecs {
  readonly #sdk: Sdk;

  constructor(sdk: Sdk) {
    this.#sdk = sdk;
  }

  crc32(bytes: Uint8Array, previous = 0): number {
    return this.#sdk.natives.crc32(bytes, previous | 0) >>> 0;
  }

  crc16(bytes: Uint8Array): number {
    return this.#sdk.natives.crc16(bytes);
  }

  openSha256(): Sha256 {
    const digest = new this.#sdk.Digest("SHA256");
    return { update: (bytes) => digest.write(bytes), digest: () => new Uint8Array(digest.close()) };
  }

  openInflater(): Inflater | null {
    const { natives } = this.#sdk;
    if (!natives.openInflater()) return null;
    let input: Uint8Array = new Uint8Array(0);
    let isNew = false;
    return {
      push(bytes) {
        input = bytes;
        isNew = true;
      },
      read(into) {
        const count = natives.inflate(input, isNew, into);
        isNew = false;
        return count;
      },
      close: () => natives.closeInflater(),
    };
  }
}
