import { STEP_US } from "./charged.js";
import { startEngine } from "./engine.js";

export const LONG_TURN_MS = 20;

export interface Totals {
  peakBytes: number;
  peakSlots: number;
  peakChunkBytes: number;
  /** Erases and the bootloader's calls aside, and with them. */
  longestMs: number;
  longestErasingMs: number;
  /** Erases aside, and with built-ins at what XS meters for them. */
  longestMeteredMs: number;
  weighedBytes: number[];
  turns: number;
  /** As XS metered them, and as they were counted under Node to let simulated time pass. */
  steps: number;
  countedSteps: number;
  busyMs: number;
  elapsedMs: number;
}

/** What the firmware costs under XS, for each activity of a recorded session. */
export class Footprint {
  /** By activity: the peak heap, the longest turn, and the totals. */
  activities = new Map<string, Totals>();
  #engine;
  #empty;

  /** Replays a recording. It weighs the heap after each turn of `heavySteps` or more, and after every `batchTurns`. */
  async replay(activity, { tape, starts, turns, elapsedMs }, { heavySteps, batchTurns }) {
    const totals = this.#totalsOf(activity);
    const isBoot = (turn) => tape[starts[turn]] === 0;
    for (let first = 0; first < turns.length;) {
      if (isBoot(first)) await this.#restart();
      let end = first + 1;
      while (end < turns.length && end - first < batchTurns && !isBoot(end)) end++;
      const message = new Float64Array(2 + starts[end] - starts[first]);
      message.set([heavySteps, end - first]);
      message.set(tape.subarray(starts[first], starts[end]), 2);
      const reply = await this.#engine.command(new Uint8Array(message.buffer));
      for (let at = 0; at < reply.length; at += 4) countTurn(totals, reply.readUInt32LE(at), turns[first++]);
      await this.#weigh(totals);
    }
    totals.elapsedMs += elapsedMs;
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

  async #weigh(totals) {
    const { slots, chunkBytes, bytes } = await this.#engine.weigh();
    totals.weighedBytes.push(bytes - this.#empty.bytes);
    totals.peakBytes = Math.max(totals.peakBytes, bytes - this.#empty.bytes);
    totals.peakSlots = Math.max(totals.peakSlots, slots - this.#empty.slots);
    totals.peakChunkBytes = Math.max(totals.peakChunkBytes, chunkBytes - this.#empty.chunkBytes);
  }

  #totalsOf(activity) {
    const peaks = {
      peakBytes: 0,
      peakSlots: 0,
      peakChunkBytes: 0,
      longestMs: 0,
      longestErasingMs: 0,
      longestMeteredMs: 0,
    };
    const sums = { turns: 0, steps: 0, countedSteps: 0, busyMs: 0, elapsedMs: 0 };
    if (!this.activities.has(activity))
      this.activities.set(activity, { ...peaks, ...sums, weighedBytes: [] });
    return this.activities.get(activity);
  }
}

function countTurn(totals, steps, { blockedMs, erasingMs, steps: countedSteps, hiddenSteps }) {
  const turnMs = ((steps + hiddenSteps) * STEP_US) / 1000 + blockedMs;
  totals.turns++;
  totals.steps += steps;
  totals.countedSteps += countedSteps;
  totals.busyMs += turnMs;
  totals.longestMs = Math.max(totals.longestMs, turnMs - erasingMs);
  totals.longestMeteredMs = Math.max(
    totals.longestMeteredMs,
    turnMs - erasingMs - (hiddenSteps * STEP_US) / 1000,
  );
  totals.longestErasingMs = Math.max(totals.longestErasingMs, turnMs);
}
