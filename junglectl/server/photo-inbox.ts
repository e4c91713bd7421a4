/** Hands a phone's photo to whoever measures it, and the verdict back. It holds one photo at most. */
import type { Verdict } from "./protocol.js";

const VERDICT_PATIENCE_MS = 30_000;
const NOBODY_WAITS: Verdict = {
  isGood: true,
  text: "the photo has arrived; open the workbench page to see it",
};
const NO_VERDICT: Verdict = { isGood: true, text: "the photo has arrived; see the computer for the result" };

export class PhotoInbox {
  /** The last to ask is served, as that is the page which the owner opened last. */
  #takers: ((photo: Uint8Array) => void)[] = [];
  #waiting: Uint8Array | undefined;
  #tell: (verdict: Verdict) => void = () => {};

  deliver(photo: Uint8Array): Promise<Verdict> {
    const taker = this.#takers.pop();
    this.#waiting = taker ? undefined : photo;
    if (!taker) return Promise.resolve(NOBODY_WAITS);
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, VERDICT_PATIENCE_MS, NO_VERDICT).unref();
      this.#tell = (verdict) => {
        clearTimeout(timer);
        resolve(verdict);
      };
      taker(photo);
    });
  }

  /** Null if `signal` aborts first. */
  async next(signal: AbortSignal): Promise<Uint8Array | null> {
    if (signal.aborted) return null;
    const waiting = this.#waiting;
    this.#waiting = undefined;
    if (waiting) return waiting;
    return new Promise((resolve) => {
      const leave = (): void => {
        this.#takers = this.#takers.filter((taker) => taker !== resolve);
        resolve(null);
      };
      this.#takers.push(resolve);
      signal.addEventListener("abort", leave, { once: true });
    });
  }

  /** A photo that came while the last one was being acted on shows the picture as it no longer is. */
  answer(verdict: Verdict): void {
    this.#waiting = undefined;
    this.#tell(verdict);
  }
}
