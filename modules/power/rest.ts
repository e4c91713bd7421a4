import type { Profile } from "../board/profile.js";
import type { Clock, ResetReason } from "../hardware/ports.js";
import type { FaultLog } from "./fault-log.js";

/** For the relay's arc to clear, and the supply's inrush limiter and capacitors to recover. */
const RELAY_REST_MS = 1000;
const COOL_DOWN_MS = 25_000;
/** A cathode takes this many times as long to lose heat as to gain it. */
const COOLING_PER_HEATING = 10;

type Supply = Profile["power"];

/**
 * How long the supply must stay off. It outlives a board. A chip wakes with random registers, so where no pin holds
 * the line drive off, the tube must be too cold to show them.
 */
export class Rest {
  readonly #clock: Clock;
  readonly #log: FaultLog;
  #onAtMs: number | undefined;
  #relayReadyAtMs: number;
  #coolAtMs: number | undefined;

  constructor(clock: Clock, log: FaultLog, resetReason: ResetReason) {
    this.#clock = clock;
    this.#log = log;
    this.#relayReadyAtMs = resetReason === "power" ? 0 : RELAY_REST_MS;
  }

  coolingMs(supply: Supply): number {
    return supply.lineDrive ? 0 : Math.max(0, this.coolAtMs(supply) - this.#clock.nowMs());
  }

  remainingMs(supply: Supply): number {
    return Math.max(this.coolingMs(supply), this.#relayReadyAtMs - this.#clock.nowMs());
  }

  /** Nothing tells how long a power cut was, so the flash must know of the heat before there is any. */
  expectHeat(supply: Supply): void {
    this.#coolAtMs = this.coolAtMs(supply);
    if (!supply.lineDrive) this.#log.keepFlag("hot", true);
  }

  /** In standby, spares the next plug-in its wait. */
  forgetHeat(supply: Supply): void {
    if (this.#clock.nowMs() >= this.coolAtMs(supply)) this.#log.keepFlag("hot", false);
  }

  noteOn(): void {
    this.#onAtMs = this.#clock.nowMs();
  }

  noteOff(supply: Supply): void {
    const onAtMs = this.#onAtMs;
    if (onAtMs === undefined) return;
    const nowMs = this.#clock.nowMs();
    const owedMs = Math.max(0, this.coolAtMs(supply) - onAtMs) + COOLING_PER_HEATING * (nowMs - onAtMs);
    this.#coolAtMs = nowMs + Math.min(owedMs, supply.coolDownMs ?? COOL_DOWN_MS);
    this.#relayReadyAtMs = nowMs + RELAY_REST_MS;
    this.#onAtMs = undefined;
  }

  private coolAtMs({ coolDownMs = COOL_DOWN_MS }: Supply): number {
    return this.#coolAtMs ?? (this.#log.flag("hot") ? coolDownMs : 0);
  }
}
