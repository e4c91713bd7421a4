import type { Digest } from "./sdk.js";

/** Syntax of the XS compiler: the C function of that name, in sha256.c. */
declare function native(name: "jungle_startSha256"): () => ArrayBuffer;
declare function native(name: "jungle_addToSha256"): (state: ArrayBuffer, bytes: Uint8Array) => void;
declare function native(name: "jungle_endSha256"): (state: ArrayBuffer) => ArrayBuffer;

const SHA256 = Object.freeze({
  start: native("jungle_startSha256"),
  add: native("jungle_addToSha256"),
  end: native("jungle_endSha256"),
});

export class Sha256Digest implements Digest {
  readonly #state = SHA256.start();

  write(bytes: Uint8Array): void {
    SHA256.add(this.#state, bytes);
  }

  close(): ArrayBuffer {
    return SHA256.end(this.#state);
  }
}
