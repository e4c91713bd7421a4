/**
 * Runs the whole firmware, modules/esp32 too, on the simulator, and records what the SDK tells it, so that
 * replayer.ts can run it under XS with no simulator in the heap. It is deterministic, so order identifies a call.
 */
import { ERASING_CALLS, FILLED_ARGUMENT, sdkCalls } from "./sdk-calls.js";
import { thinSdk } from "./thin-sdk.js";

export class Recorder {
  /**
   * Each turn is its timer, and then its calls: the length of the name, as a check; the result; and which argument
   * was filled, or -1. A filled one follows as its length and its items.
   */
  #tape = [];
  /** For each turn: where it starts on the tape, and how long its calls blocked, erases aside. */
  #starts = [];
  #blockedMs = [];

  /** Stands in for starting the firmware. */
  start(hardware, set) {
    const { clock } = hardware;
    let erasingMs = 0;
    const turn = (timerId) => {
      const startMs = clock.nowMs();
      erasingMs = 0;
      this.#starts.push(this.#tape.push(timerId) - 1);
      runTurn(timerId);
      this.#blockedMs.push(clock.nowMs() - startMs - erasingMs);
    };
    const calls = sdkCalls(hardware, set, turn);
    const runTurn = thinSdk((name, ...args) => {
      const eraseStartMs = ERASING_CALLS.includes(name) ? clock.nowMs() : undefined;
      const result = Number(calls[name](...args) ?? 0);
      if (eraseStartMs !== undefined) erasingMs += clock.nowMs() - eraseStartMs;
      const isEmptyPoll = result === 0 && (name === "readUart" || name === "readCapture");
      const filled = isEmptyPoll ? -1 : (FILLED_ARGUMENT[name] ?? -1);
      this.#tape.push(name.length, result, filled);
      if (filled >= 0) this.#tape.push(args[filled].length, ...args[filled]);
      return result;
    });
    turn(0);
  }

  /** What has been recorded since the last time. `starts` has one more entry, for the end of the last turn. */
  take() {
    const tape = Float64Array.from(this.#tape.splice(0));
    return { tape, starts: [...this.#starts.splice(0), tape.length], blockedMs: this.#blockedMs.splice(0) };
  }
}
