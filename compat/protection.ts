import type { Board } from "../modules/board/board.js";
import { PROTECTION_NAMES, type ProtectionName } from "../modules/board/profile.js";
import { Debouncer } from "../modules/hardware/debouncer.js";

const EXCUSE_MS = 100;

/** Debounces the protection inputs that the board has. The firmware leaves that to the guard. */
export class Protection {
  readonly #senses: Board["protection"];
  readonly #debouncers = new Map<ProtectionName, Debouncer>();

  constructor({ profile, protection, clock }: Board) {
    this.#senses = protection;
    for (const name of PROTECTION_NAMES) {
      if (protection[name])
        this.#debouncers.set(name, new Debouncer(profile.protection[name]!, clock.nowMs()));
    }
  }

  excuse(name: ProtectionName, nowMs: number): void {
    this.#debouncers.get(name)?.ignoreUntil(nowMs + EXCUSE_MS);
  }

  confirmedFault(nowMs: number): ProtectionName | null {
    for (const [name, debouncer] of this.#debouncers) {
      if (debouncer.confirms(this.#senses[name]!.isActive(), nowMs)) return name;
    }
    return null;
  }
}
