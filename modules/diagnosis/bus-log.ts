import type { Board } from "../board/board.js";
import { addressInWords } from "../hardware/bus.js";
import type { FaultLog } from "../power/fault-log.js";
import type { FrontEnd } from "../tuning/front-end.js";
import type { Viewer } from "../viewing/viewer.js";

/** A bad joint can fail many transfers a second, and must not wear the flash out. */
const SAVE_EVERY_MS = 600_000;
/** A chip that stays silent trips the set sooner than this. */
const MENDED_AFTER_MS = 100;

export interface BusLogParts {
  readonly board: Board;
  readonly frontEnd?: FrontEnd;
  readonly log: FaultLog;
  readonly viewer: Pick<Viewer, "problem">;
}

/** Logs what goes wrong on the bus without stopping the set: the tuner's faults, and failures that a retry has mended. */
export class BusLog {
  readonly #parts: BusLogParts;
  #dueMs = Infinity;
  #saveAfterMs = 0;
  /** A tuner's fault lasts, and is logged once. */
  #tunerFault = "";

  constructor(parts: BusLogParts) {
    this.#parts = parts;
  }

  /** Call it now and then while the chip is running. */
  update(nowMs: number): void {
    const { board, frontEnd, viewer } = this.#parts;
    const { failures } = board.bus;
    if (failures.size === 0) {
      this.#dueMs = Infinity;
      if (viewer.problem || frontEnd?.missedLocks) this.reviewTuner(nowMs, 0);
      else this.#tunerFault = "";
      return;
    }
    this.#dueMs = Math.min(this.#dueMs, nowMs + MENDED_AFTER_MS);
    if (nowMs < this.#dueMs) return;
    this.#dueMs = Infinity;
    for (const [address, count] of [...failures]) {
      if (address === board.profile.tuner?.address) this.reviewTuner(nowMs, count);
      else this.noteMended(nowMs, board.chip.name, address, count);
    }
    failures.clear();
  }

  private reviewTuner(nowMs: number, failures: number): void {
    const { board, frontEnd } = this.#parts;
    const { address } = board.profile.tuner!;
    if (failures === 0 && this.#tunerFault) return;
    const answers = frontEnd!.tuner.answers();
    if (answers && failures > 0) return this.noteMended(nowMs, "tuner", address, failures);
    const fault = answers ? "does not lock" : "does not answer on the bus";
    if (fault !== this.#tunerFault)
      this.note(nowMs, "tuner", `the tuner at ${addressInWords(address)} ${fault}`);
    this.#tunerFault = fault;
  }

  private noteMended(nowMs: number, part: string, address: number, count: number): void {
    const detail = `a transfer to the ${part} at ${addressInWords(address)} failed on the bus, and a retry mended it`;
    this.note(nowMs, "retry", detail, count);
  }

  private note(nowMs: number, code: string, detail: string, times = 1): void {
    const { log } = this.#parts;
    const isNew = !log.entries.some((entry) => entry.detail === detail);
    log.note(code, detail, times);
    if (!isNew && nowMs < this.#saveAfterMs) return;
    this.#saveAfterMs = nowMs + SAVE_EVERY_MS;
    log.save();
  }
}
