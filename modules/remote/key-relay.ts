import type { Key } from "../hardware/keys.js";
import type { Timer } from "../hardware/ports.js";
import type { Scheduler } from "../support/tasks.js";
import type { KeyListener } from "./keys.js";

/** Hands a key on in the next turn of the event loop, as decoding a frame has used up much of this one. */
export class KeyRelay {
  readonly #onKey: KeyListener;
  readonly #timer: Timer;
  #key: Key | undefined;
  #heldMs = 0;

  constructor(scheduler: Scheduler, onKey: KeyListener) {
    this.#onKey = onKey;
    this.#timer = scheduler.clock.createTimer(() => scheduler.guard(() => this.flush()));
  }

  take(key: Key, heldMs: number): void {
    // Switching off never waits.
    if (key === "power") return this.#onKey(key, heldMs);
    this.#key = key;
    this.#heldMs = heldMs;
    this.#timer.start(0);
  }

  /** Call before the next frame is read, whose meaning may depend on this key. */
  flush(): void {
    const key = this.#key;
    this.#key = undefined;
    if (key) this.#onKey(key, this.#heldMs);
  }

  close(): void {
    this.#timer.stop();
  }
}
