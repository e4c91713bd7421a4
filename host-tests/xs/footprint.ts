import { startEngine } from "./engine.js";
import { Recorder } from "./recorder.js";

const SLOT_BYTES_ON_ESP32 = 16;
/** An assumption: 240 cycles of the ESP32 for each metered step, which is a byte code or a built-in's unit of work. */
export const STEPS_PER_MS = 1000;

export const LONG_TURN_MS = 20;

/** What the firmware costs under XS, for each activity of a recorded session. */
export class Footprint {
  recorder = new Recorder();
  /** By activity: the peak heap, the longest turn, and the totals. */
  activities = new Map();
  heapBytes = 0;
  #engine;
  #empty;

  /** Replays what has been recorded, and weighs the heap after every `turnsPerWeighing`. */
  async catchUp(turnsPerWeighing = 200) {
    const turns = this.recorder.take();
    while (turns.length > 0) {
      if (turns[0][0] === "boot") await this.#restart();
      const nextBoot = turns.findIndex(
        ([id], index) => index === turnsPerWeighing || (index > 0 && id === "boot"),
      );
      const batch = turns.splice(0, nextBoot < 0 ? Infinity : nextBoot);
      const steps = await this.#engine.call("replay", batch);
      const heap = await this.#engine.weigh();
      const slots = heap.slots - this.#empty.slots;
      this.heapBytes = SLOT_BYTES_ON_ESP32 * slots + heap.chunkBytes - this.#empty.chunkBytes;
      batch.forEach(([, , , blockedMs, activity], index) => this.#count(activity, steps[index], blockedMs));
      const totals = this.activities.get(batch.at(-1)[4]);
      totals.peakSlots = Math.max(totals.peakSlots, slots);
      totals.peakBytes = Math.max(totals.peakBytes, this.heapBytes);
    }
  }

  close() {
    this.#engine?.close();
  }

  /** The heap before the boot holds what the ESP32 keeps in flash, so it is taken off. */
  async #restart() {
    this.close();
    this.#engine = await startEngine("replayer.ts");
    this.#empty = await this.#engine.weigh();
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
        turns: 0,
        longTurns: 0,
      });
    }
    const totals = this.activities.get(activity);
    totals.mostSteps = Math.max(totals.mostSteps, steps);
    totals.longestMs = Math.max(totals.longestMs, steps / STEPS_PER_MS + blockedMs);
    totals.turns++;
    totals.longTurns += steps / STEPS_PER_MS + blockedMs > LONG_TURN_MS;
    totals.steps += steps;
    totals.blockedMs += blockedMs;
  }
}
