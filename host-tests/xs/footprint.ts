import { startEngine } from "./engine.js";
import { Recorder } from "./recorder.js";

const SLOT_BYTES_ON_ESP32 = 16;
/** An assumption: 240 cycles of the ESP32 for each metered step, which is a byte code or a built-in's unit of work. */
export const STEPS_PER_MS = 1000;

/** What the firmware costs under XS, for each activity of a recorded session. */
export class Footprint {
  recorder = new Recorder();
  /** By activity: the peak heap, the longest turn, and the totals. */
  activities = new Map();
  heapBytes = 0;
  #engine;
  #empty;

  /** The heap before the first boot holds what the ESP32 keeps in flash, so it is taken off. */
  static async start() {
    const footprint = new Footprint();
    footprint.#engine = await startEngine("replayer.ts");
    footprint.#empty = await footprint.#engine.evaluate("", true);
    return footprint;
  }

  /** Replays what has been recorded, and weighs the heap after every `turnsPerWeighing`. */
  async catchUp(turnsPerWeighing = 200) {
    const turns = this.recorder.take();
    for (let start = 0; start < turns.length; start += turnsPerWeighing) {
      const batch = turns.slice(start, start + turnsPerWeighing);
      const json = JSON.stringify(JSON.stringify(batch));
      const { output, ...heap } = await this.#engine.evaluate(`emit(guest.replay(${json}))`, true);
      const slots = heap.slots - this.#empty.slots;
      this.heapBytes = SLOT_BYTES_ON_ESP32 * slots + heap.chunkBytes - this.#empty.chunkBytes;
      batch.forEach(([, , , blockedMs, activity], index) =>
        this.#count(activity, output[0][index], blockedMs),
      );
      const totals = this.activities.get(batch.at(-1)[4]);
      totals.peakSlots = Math.max(totals.peakSlots, slots);
      totals.peakBytes = Math.max(totals.peakBytes, this.heapBytes);
    }
  }

  close() {
    this.#engine.close();
  }

  #count(activity, steps, blockedMs) {
    if (!this.activities.has(activity)) {
      this.activities.set(activity, {
        peakSlots: 0,
        peakBytes: 0,
        mostSteps: 0,
        longestMs: 0,
        steps: 0,
        blockedMs: 0,
        elapsedMs: 0,
      });
    }
    const totals = this.activities.get(activity);
    totals.mostSteps = Math.max(totals.mostSteps, steps);
    totals.longestMs = Math.max(totals.longestMs, steps / STEPS_PER_MS + blockedMs);
    totals.steps += steps;
    totals.blockedMs += blockedMs;
  }
}
