import type { Key } from "../hardware/keys.js";

/** `heldMs` is 0 for a new press, and grows with each repeat of a key that is held. */
export type KeyListener = (key: Key, heldMs: number) => void;

const REPEAT_AFTER_MS = 350;
/** Under the frame period of most protocols, so that they skip no beat. SIRC, JVC and Thomson are quicker. */
const REPEAT_EVERY_MS = 85;

/** Gives a held key one pace, however often its source reports it. */
export class Repeater {
  #pressedAtMs = 0;
  #nextMs = 0;

  press(nowMs: number): void {
    this.#pressedAtMs = nowMs;
    this.#nextMs = nowMs + REPEAT_AFTER_MS;
  }

  /** How long the key has been held if a repeat is due, or else 0. */
  due(nowMs: number): number {
    if (nowMs < this.#nextMs) return 0;
    this.#nextMs = nowMs + REPEAT_EVERY_MS;
    return nowMs - this.#pressedAtMs;
  }
}
