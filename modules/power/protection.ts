import type { Board } from "../board/board.js";
import { PROTECTION_NAMES, type ProtectionName } from "../board/profile.js";

/** Debounces the protection inputs that the board has. */
export class Protection {
  readonly #board: Board;
  readonly #armedAtMs: number;
  /** When each input was last seen inactive. After a flash erase, the time that went unwatched counts as active. */
  readonly #quietAtMs: Float64Array;

  constructor(board: Board) {
    this.#board = board;
    this.#armedAtMs = board.clock.nowMs();
    this.#quietAtMs = new Float64Array(PROTECTION_NAMES.length).fill(this.#armedAtMs);
  }

  /** The first input that has been active for its whole debounce time. */
  confirmedFault(nowMs: number): ProtectionName | null {
    for (let index = 0; index < PROTECTION_NAMES.length; index++) {
      const name = PROTECTION_NAMES[index];
      const line = this.#board.profile.protection[name];
      if (!line) continue;
      const active = nowMs - this.#armedAtMs >= line.startGraceMs && this.#board.protection[name]!.isActive();
      if (!active) this.#quietAtMs[index] = nowMs;
      else if (nowMs - this.#quietAtMs[index] >= line.debounceMs) return name;
    }
    return null;
  }
}
