import type { Board } from "../board/board.js";
import { PROTECTION_NAMES, type ProtectionName } from "../board/profile.js";
import type { Sense } from "../hardware/lines.js";

const EXCUSE_MS = 100;

interface Watch {
  readonly name: ProtectionName;
  readonly sense: Sense;
  readonly debounceMs: number;
  /** When it was last seen inactive, so that time lost to a flash erase counts as active. It starts after the grace. */
  quietAtMs: number;
}

/** Debounces the protection inputs that the board has. */
export class Protection {
  readonly #watches: readonly Watch[];

  constructor({ profile, protection, clock }: Board) {
    this.#watches = PROTECTION_NAMES.filter((name) => protection[name]).map((name) => {
      const { debounceMs, startGraceMs } = profile.protection[name]!;
      return { name, sense: protection[name]!, debounceMs, quietAtMs: clock.nowMs() + startGraceMs };
    });
  }

  /** For a fault that the firmware is causing on purpose. Its debounce starts afresh once this is no longer called. */
  excuse(name: ProtectionName, nowMs: number): void {
    for (const watch of this.#watches) if (watch.name === name) watch.quietAtMs = nowMs + EXCUSE_MS;
  }

  /** The first input that has been active for its whole debounce time. */
  confirmedFault(nowMs: number): ProtectionName | null {
    const watches = this.#watches;
    for (let index = 0; index < watches.length; index++) {
      const watch = watches[index];
      if (nowMs < watch.quietAtMs) continue;
      if (!watch.sense.isActive()) watch.quietAtMs = nowMs;
      else if (nowMs - watch.quietAtMs >= watch.debounceMs) return watch.name;
    }
    return null;
  }
}
