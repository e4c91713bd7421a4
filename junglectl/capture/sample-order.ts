import { badLine } from "./source.js";

/** How far from its place an annotation may stand. PulseView's stand one line away. */
const WINDOW = 4096;

export interface Span {
  readonly start: number;
  readonly end: number;
  readonly line: number;
  readonly isByte: boolean;
}

/** Puts one decoder's annotations into the order of their sample numbers, holding only the latest. */
export class SampleOrder<Item extends Span> {
  readonly #visit: (item: Item) => void;
  readonly #waiting: Item[] = [];
  #last: Item | undefined;
  #lastByte: Item | undefined;
  #wasOutOfOrder = false;

  constructor(visit: (item: Item) => void) {
    this.#visit = visit;
  }

  add(item: Item): void {
    this.#wasOutOfOrder ||= item.start < (this.#waiting.at(-1)?.start ?? 0);
    if (this.#waiting.push(item) === 2 * WINDOW) this.#release(WINDOW);
  }

  finish(): void {
    this.#release(this.#waiting.length);
  }

  #release(count: number): void {
    for (const item of this.#waiting.sort((a, b) => a.start - b.start).splice(0, count)) {
      const byte = item.isByte && this.#wasOutOfOrder ? this.#lastByte : undefined;
      if (item.start < (this.#last?.start ?? 0) || (byte && item.start < (byte.start + byte.end) / 2))
        throw badLine(item.line, "the sample numbers start again; export one decoder of one capture");
      this.#last = item;
      if (item.isByte) this.#lastByte = item;
      this.#visit(item);
    }
  }
}
