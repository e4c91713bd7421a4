import type { IrListener } from "./ports.js";

export const MAX_ENTRIES = 128;
/** The silence that ends a frame. A held SIRC-20 key leaves only 6.6 ms between two. */
export const FRAME_GAP_US = 6000;
/** RECS80 has spaces of up to 8.6 ms inside a frame. Its marks are flashes that lie far apart, which tells it from every other. */
export const FLASH_GAP_US = 11_000;
const LONGEST_FLASH_US = 450;
const SHORTEST_FLASH_SPACE_US = 3500;
const LONGEST_US = 0xffff;

/** Cuts a receiver's marks and spaces into frames. A mark never ends one: NEC's first lasts 9 ms. */
export class IrFramer {
  readonly #onFrame: IrListener;
  readonly #timingsUs = new Uint16Array(MAX_ENTRIES);
  /** It counts on beyond the buffer, to mark a frame that is to be dropped. */
  #count = 0;
  #gapUs = FLASH_GAP_US;

  constructor(onFrame: IrListener) {
    this.#onFrame = onFrame;
  }

  /** How long a silence must last to end the frame in hand; 0 if there is none. */
  get endingSilenceUs(): number {
    return this.#count > 0 ? this.#gapUs : 0;
  }

  /** Takes a mark that has ended, and the space before it. */
  take(spaceUs: number, markUs: number): void {
    const isFlash = markUs <= LONGEST_FLASH_US;
    if (spaceUs > (isFlash ? this.#gapUs : FRAME_GAP_US)) this.end();
    if (this.#gapUs === FLASH_GAP_US && (!isFlash || (this.#count > 0 && spaceUs < SHORTEST_FLASH_SPACE_US)))
      this.useFrameGap();
    let count = this.#count;
    if (count + 1 >= MAX_ENTRIES) {
      count = MAX_ENTRIES + 1;
    } else {
      if (count > 0) this.#timingsUs[count++] = spaceUs;
      this.#timingsUs[count++] = markUs < LONGEST_US ? markUs : LONGEST_US;
    }
    this.#count = count;
  }

  /** The frame is not RECS80's after all, so it began after its last long space. */
  private useFrameGap(): void {
    this.#gapUs = FRAME_GAP_US;
    const count = this.#count;
    for (let at = count > MAX_ENTRIES ? 0 : count - 2; at > 0; at -= 2) {
      if (this.#timingsUs[at] <= FRAME_GAP_US) continue;
      this.#timingsUs.copyWithin(0, at + 1, count);
      this.#count = count - at - 1;
      return;
    }
  }

  /** Drops all up to the next silence, because part of it was missed. */
  spoil(): void {
    this.#count = MAX_ENTRIES + 1;
  }

  /** Hands over the frame in hand. */
  end(): void {
    const count = this.#count;
    this.#count = 0;
    this.#gapUs = FLASH_GAP_US;
    if (count > 0 && count <= MAX_ENTRIES) this.#onFrame(this.#timingsUs.subarray(0, count));
  }
}
