import type { Hardware, Inflater, Sha256 } from "../hardware/ports.js";
import { freezeGenerators } from "../support/freeze.js";
import { Refusal, wrongUse } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { type Identity, isOlder } from "./identity.js";
import { ImageChecker, requireFit } from "./image-checker.js";
import type { FileSink } from "./ymodem.js";

const PIECE_BYTES = 1024;

export interface Expectation {
  /** The image's length, if the file is a raw deflate stream of it. */
  readonly inflatesTo?: number;
  /** An older version than this is refused. */
  readonly leastVersion?: string;
}

/** A worn flash chip is no reason to restart. */
export function onFlash<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new Refusal(`the flash has failed: ${(error as Error).message}`);
  }
}

/** Checks an image on its way into the idle slot. What was there survives an image that is refused at its start. */
export class SlotWriter implements FileSink {
  /** Set by `end`. */
  identity: Identity | null = null;

  readonly #hardware: Pick<Hardware, "slots" | "codecs">;
  readonly #expectation: Expectation;
  readonly #hash: Sha256;
  readonly #inflater: Inflater | null;
  readonly #piece = new Uint8Array(PIECE_BYTES);
  #checker: ImageChecker | undefined;
  #pieceBytes = 0;
  #writtenBytes = 0;

  constructor(hardware: Pick<Hardware, "slots" | "codecs">, expectation: Expectation) {
    const { inflatesTo } = expectation;
    requireFit(inflatesTo ?? 0, hardware.slots.idle.sizeBytes);
    const hash = hardware.codecs.openSha256();
    if (!hash) throw new Refusal("this controller has no SHA-256 to check an update with");
    this.#inflater = inflatesTo === undefined ? null : hardware.codecs.openInflater();
    if (inflatesTo !== undefined && !this.#inflater)
      throw new Refusal("there is no memory to inflate an update; send it uncompressed", "busy");
    this.#hardware = hardware;
    this.#expectation = expectation;
    this.#hash = hash;
  }

  get started(): boolean {
    return this.#checker !== undefined;
  }

  begin(fileBytes: number | null): void {
    const { slots, codecs } = this.#hardware;
    const slotBytes = slots.idle.sizeBytes;
    const imageBytes = this.#expectation.inflatesTo ?? fileBytes;
    this.#checker = new ImageChecker({ slotBytes, fileBytes: imageBytes }, this.#hash, (bytes) =>
      codecs.crc32(bytes),
    );
    requireFit(imageBytes ?? 0, slotBytes);
  }

  *write(bytes: Uint8Array): Work {
    this.#inflater?.push(bytes);
    for (let taken = 0; ;) {
      const room = this.#piece.subarray(this.#pieceBytes);
      const count = this.#inflater?.read(room) ?? Math.min(room.length, bytes.length - taken);
      if (count < 0) throw wrongUse("the compressed image is damaged");
      if (count === 0) return;
      if (!this.#inflater) room.set(bytes.subarray(taken, (taken += count)));
      this.#pieceBytes += count;
      if (this.#pieceBytes < PIECE_BYTES) continue;
      if (this.flush() === 0) throw wrongUse("the file goes on after the end of the image");
      // One block can inflate to a megabyte.
      if (this.#inflater) yield 0;
    }
  }

  end(): void {
    this.flush();
    this.identity = this.#checker!.finish();
  }

  close(): void {
    this.#inflater?.close();
  }

  /** Returns how many bytes of the piece were part of the image. */
  private flush(): number {
    const checker = this.#checker!;
    const { slots } = this.#hardware;
    const { leastVersion } = this.#expectation;
    const offset = this.#writtenBytes;
    const count = checker.feed(this.#piece.subarray(0, this.#pieceBytes));
    const version = checker.identity?.version;
    this.#pieceBytes = 0;
    if (count === 0 || version === undefined) return count;
    if (offset === 0 && leastVersion && isOlder(version, leastVersion))
      throw wrongUse(
        `version ${version} is older than the set's ${leastVersion}; use "update older" to allow it`,
      );
    onFlash(() => {
      if (offset === 0) slots.forgetIdle();
      if (offset % slots.idle.sectorBytes === 0) slots.idle.eraseSector(offset / slots.idle.sectorBytes);
      slots.idle.write(offset, this.#piece.subarray(0, count));
    });
    this.#writtenBytes += count;
    return count;
  }
}

freezeGenerators(SlotWriter);
