import { type CaptureSource, piecesOf } from "./source.js";

const PIECE_BYTES = 2 ** 20;

/** Reads a source at any place. Going forward is cheap; going back starts the source again. */
export class ByteCursor {
  readonly #source: CaptureSource;
  #pieces: AsyncGenerator<Uint8Array> | null = null;
  #piece: Uint8Array = new Uint8Array(0);
  #pieceStart = 0;

  constructor(source: CaptureSource) {
    this.#source = source;
  }

  /** A copy, which is shorter where the source ends first. */
  async read(start: number, length: number): Promise<Uint8Array> {
    if (start < this.#pieceStart) await this.close();
    this.#pieces ??= piecesOf(this.#source, PIECE_BYTES);
    const bytes = new Uint8Array(length);
    for (let filled = 0; ;) {
      const from = start + filled - this.#pieceStart;
      const part = this.#piece.subarray(from, from + length - filled);
      bytes.set(part, filled);
      if ((filled += part.length) === length) return bytes;
      const next = await this.#pieces.next();
      if (next.done) return bytes.subarray(0, filled);
      this.#pieceStart += this.#piece.length;
      this.#piece = next.value;
    }
  }

  async close(): Promise<void> {
    await this.#pieces?.return(undefined);
    this.#pieces = null;
    this.#piece = new Uint8Array(0);
    this.#pieceStart = 0;
  }
}
