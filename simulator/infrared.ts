import type { IrListener } from "../modules/hardware/ports.js";
import type { Timeline } from "./timeline.js";

const FRAME_GAP_US = 6000;
const MAX_ENTRIES = 128;
/** The capture hardware counts in 15 bits. */
const LONGEST_US = 0x7fff;

/** Remote controls, as the controller's capture hardware sees them through a receiver on a pin. */
export class SimulatedInfrared {
  readonly #time: Timeline;
  readonly #listeners = new Map<number, IrListener>();
  #idleAtMs = 0;

  constructor(time: Timeline) {
    this.#time = time;
  }

  /** When everything sent so far will have been played and delivered. */
  get idleAtMs(): number {
    return this.#idleAtMs;
  }

  /** Plays marks and spaces, a mark first, after any earlier train and its closing silence. */
  send(pin: number, timingsUs: ArrayLike<number>): void {
    let atMs = Math.max(this.#time.nowMs, this.#idleAtMs);
    let frame: number[] = [];
    for (let index = 0; index < timingsUs.length; index += 2) {
      const last = index + 2 >= timingsUs.length;
      const spaceUs = index + 1 < timingsUs.length ? timingsUs[index + 1] : 0;
      frame.push(Math.min(timingsUs[index], LONGEST_US));
      atMs += timingsUs[index] / 1000;
      if (last || spaceUs > FRAME_GAP_US) {
        this.#deliver(pin, frame, atMs + FRAME_GAP_US / 1000);
        frame = [];
      } else {
        frame.push(spaceUs);
      }
      atMs += (last ? Math.max(spaceUs, FRAME_GAP_US) : spaceUs) / 1000;
    }
    this.#idleAtMs = atMs;
  }

  /** The controller's end. Returns how to stop listening. */
  listen(pin: number, listener: IrListener): () => void {
    this.#listeners.set(pin, listener);
    return () => void (this.#listeners.get(pin) === listener && this.#listeners.delete(pin));
  }

  #deliver(pin: number, frame: readonly number[], dueMs: number): void {
    if (frame.length > MAX_ENTRIES) return;
    const ring = (): void => {
      const lent = Uint16Array.from(frame, Math.round);
      this.#listeners.get(pin)?.(lent);
      // Wiping it exposes firmware that keeps it.
      lent.fill(0);
    };
    this.#time.arm(this.#time.createAlarm(ring), dueMs);
  }
}
