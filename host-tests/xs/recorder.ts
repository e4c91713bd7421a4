/**
 * Runs the whole firmware, modules/esp32 too, on the simulator, and records what the SDK tells it, so that
 * replayer.ts can run it under XS with no simulator in the heap. It is deterministic, so order identifies a call.
 */
import { ERASING_CALLS, FILLED_ARGUMENT } from "./sdk-calls.js";

/** A watcher for `bootCharged`. */
export class Recorder {
  /**
   * Each turn is its timer, and then its calls: the length of the name, as a check; the result; and which argument
   * was filled, or -1. A filled one follows as its length and its items.
   */
  #tape = [];
  /** Where each turn starts on the tape. */
  #starts = [];
  /** For each turn: how long its calls blocked, how much of that was erasing, and the steps counted under Node. */
  #turns = [];
  #nowMs;

  constructor(nowMs) {
    this.#nowMs = nowMs;
  }

  aroundTurn = (timerId, run) => {
    const turn = { blockedMs: 0, erasingMs: 0, steps: 0, hiddenSteps: 0 };
    this.#starts.push(this.#tape.push(timerId) - 1);
    this.#turns.push(turn);
    Object.assign(turn, run());
  };

  aroundCall = (name, args, run) => {
    const turn = this.#turns.at(-1);
    const startMs = this.#nowMs();
    const result = run();
    const takenMs = this.#nowMs() - startMs;
    turn.blockedMs += takenMs;
    if (ERASING_CALLS.includes(name)) turn.erasingMs += takenMs;
    const isEmptyPoll = result === 0 && (name === "readUart" || name === "readCapture");
    const filled = isEmptyPoll ? -1 : (FILLED_ARGUMENT[name] ?? -1);
    this.#tape.push(name.length, result, filled);
    if (filled >= 0) this.#tape.push(args[filled].length, ...args[filled]);
    return result;
  };

  /** What has been recorded since the last time. `starts` has one more entry, for the end of the last turn. */
  take() {
    const tape = Float64Array.from(this.#tape.splice(0));
    return { tape, starts: [...this.#starts.splice(0), tape.length], turns: this.#turns.splice(0) };
  }
}
