import { FLASH_GAP_US, IrFramer } from "../modules/hardware/ir-framer.js";
import type { IrListener } from "../modules/hardware/ports.js";
import type { Timeline } from "./timeline.js";

/** A silence ends a frame only once it has outlasted the gap. */
const TICK_MS = 0.001;

/** The receiver's output goes low for a mark. `atMs` can lie in the past, where the controller was blocked. */
export type EdgeListener = (atMs: number, high: boolean) => void;

/** Remote controls, as they come out of a demodulating receiver on a pin. */
export class SimulatedInfrared {
  readonly #time: Timeline;
  readonly #listeners = new Map<number, EdgeListener>();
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
    const edgesMs = [atMs, ...Array.from(timingsUs, (us) => (atMs += us / 1000))];
    if (edgesMs.length % 2) edgesMs.pop();
    if (edgesMs.length === 0) return;
    this.#idleAtMs = Math.max(atMs, edgesMs.at(-1)! + FLASH_GAP_US / 1000 + 2 * TICK_MS);
    let next = 0;
    const alarm = this.#time.createAlarm(() => {
      for (; edgesMs[next] <= this.#time.nowMs; next++)
        this.#listeners.get(pin)?.(edgesMs[next], next % 2 === 1);
      if (next < edgesMs.length) this.#time.arm(alarm, edgesMs[next]);
    });
    this.#time.arm(alarm, edgesMs[0]);
  }

  /** The pin's end. Returns how to stop listening. */
  listenToEdges(pin: number, listener: EdgeListener): () => void {
    this.#listeners.set(pin, listener);
    return () => void (this.#listeners.get(pin) === listener && this.#listeners.delete(pin));
  }

  /** The same, cut into frames as the controller's port does it. */
  listen(pin: number, listener: IrListener): () => void {
    const framer = new IrFramer((timingsUs) => {
      if (this.#listeners.get(pin) === onEdge) listener(timingsUs);
      // Wiping it exposes firmware that keeps it.
      timingsUs.fill(0);
    });
    const silence = this.#time.createAlarm(() => framer.end());
    let roseAtMs = -Infinity;
    let fellAtMs: number | undefined;
    const onEdge: EdgeListener = (atMs, high) => {
      this.#time.disarm(silence);
      if (!high) return void (fellAtMs = atMs);
      if (fellAtMs === undefined) return;
      framer.take(Math.round(1000 * (fellAtMs - roseAtMs)), Math.round(1000 * (atMs - fellAtMs)));
      roseAtMs = atMs;
      this.#time.arm(silence, atMs + framer.endingSilenceUs / 1000 + TICK_MS);
    };
    return this.listenToEdges(pin, onEdge);
  }
}
