import type { Board } from "../board/board.js";
import { PROTECTION_NAMES, type ProtectionName } from "../board/profile.js";

/** Debounces the protection inputs that the board has. */
export class Protection {
  readonly #board: Board;
  readonly #armedAtMs: number;
  /** NaN for an input that is not active. */
  readonly #activeSinceMs: Float64Array;

  constructor(board: Board) {
    this.#board = board;
    this.#armedAtMs = board.clock.nowMs();
    this.#activeSinceMs = new Float64Array(PROTECTION_NAMES.length).fill(NaN);
  }

  /** The first input that has been active for its whole debounce time. */
  confirmedFault(nowMs: number): ProtectionName | null {
    for (let index = 0; index < PROTECTION_NAMES.length; index++) {
      const name = PROTECTION_NAMES[index];
      const line = this.#board.profile.protection[name];
      if (!line) continue;
      const active = nowMs - this.#armedAtMs >= line.startGraceMs && this.#board.protection[name]!.isActive();
      if (!active) this.#activeSinceMs[index] = NaN;
      else if (Number.isNaN(this.#activeSinceMs[index])) this.#activeSinceMs[index] = nowMs;
      if (nowMs - this.#activeSinceMs[index] >= line.debounceMs) return name;
    }
    return null;
  }
}
