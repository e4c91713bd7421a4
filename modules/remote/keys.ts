import { deepFreeze } from "../support/freeze.js";

/** In the order that a remote is taught: those that every remote has come first. */
export const KEYS = deepFreeze([
  ...(["power", "volume-up", "volume-down", "programme-up", "programme-down", "mute", "input"] as const),
  ...(["menu", "up", "down", "left", "right", "ok", "back"] as const),
  ...(["1", "2", "3", "4", "5", "6", "7", "8", "9", "0"] as const),
  ...(["info", "previous", "sleep", "picture", "pip", "pip-source", "pip-swap"] as const),
]);
export type Key = (typeof KEYS)[number];

/** `heldMs` is 0 for a new press, and grows with each repeat of a key that is held. */
export type KeyListener = (key: Key, heldMs: number) => void;

const REPEAT_AFTER_MS = 350;
/** Under the frame period of every protocol but SIRC, so that none skips a beat. */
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
