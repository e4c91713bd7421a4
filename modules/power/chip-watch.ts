import type { ChipHealth, ChipObstacle } from "../../chips/chip.js";
import type { Clock } from "../hardware/ports.js";
import type { BeatListener } from "../support/beat.js";
import type { FaultLog } from "./fault-log.js";
import type { FaultName } from "./faults.js";

/** The chip has stopped its line by itself, so its flag may not last. One reading alone may be noise on the bus. */
const OVERVOLTAGES_WITHIN_MS = 2000;
/**
 * The vertical stage is fed from the line transformer, and takes a moment to start, also after a flashover has stopped the
 * line until the next refresh. The chip blanks the picture meanwhile.
 */
const VERTICAL_MS = Object.freeze({ startGrace: 500, debounce: 650 });
/** The chip has been written to again meanwhile. */
const OBSTACLE_MS: Readonly<Record<ChipObstacle, number>> = Object.freeze({
  xray: 0,
  crystals: 30,
  variant: 100,
  reset: 1000,
});
/** A supply that keeps dipping must not start the line stage over and over. */
const RESETS = Object.freeze({ toTrip: 4, withinMs: 10_000 });

export interface ChipWatchParts {
  readonly clock: Clock;
  readonly health: Readonly<ChipHealth>;
  readonly log: Pick<FaultLog, "note" | "record">;
  /** False while the firmware is stopping the scan on purpose. */
  shouldScan(): boolean;
  trip(fault: FaultName): void;
}

/** Makes trips of what a running chip says of itself. The refresh does the reading. */
export class ChipWatch implements BeatListener {
  readonly #parts: ChipWatchParts;
  #overvoltages: number;
  #resets: number;
  #overvoltageAtMs = -Infinity;
  #resetAtMs = -Infinity;
  #resetsInARow = 0;
  #startedAtMs: number;
  #failedSinceMs = Infinity;
  #blockedSinceMs = Infinity;
  #isQuiet = true;

  constructor(parts: ChipWatchParts) {
    this.#parts = parts;
    this.#overvoltages = parts.health.overvoltages;
    this.#resets = parts.health.resets;
    this.#startedAtMs = parts.clock.nowMs();
  }

  onBeat(): void {
    const { health } = this.#parts;
    const wasQuiet = this.#isQuiet;
    this.#isQuiet =
      !health.obstacle &&
      !health.verticalFailure &&
      health.overvoltages === this.#overvoltages &&
      health.resets === this.#resets;
    if (wasQuiet && this.#isQuiet) return;
    const nowMs = this.#parts.clock.nowMs();
    const fault =
      this.overvoltage(nowMs) ?? this.reset(nowMs) ?? this.obstacle(nowMs) ?? this.verticalFailure(nowMs);
    if (fault) this.#parts.trip(fault);
  }

  private overvoltage(nowMs: number): FaultName | undefined {
    const sightings = this.#parts.health.overvoltages - this.#overvoltages;
    if (sightings === 0) return undefined;
    const isConfirmed = sightings > 1 || nowMs - this.#overvoltageAtMs < OVERVOLTAGES_WITHIN_MS;
    this.#overvoltages += sightings;
    this.#overvoltageAtMs = nowMs;
    return isConfirmed ? "xray" : undefined;
  }

  private reset(nowMs: number): FaultName | undefined {
    const { health, log } = this.#parts;
    if (health.resets === this.#resets) return undefined;
    // Only the first is saved at once, so that dips cannot wear the flash out.
    const isFirst = this.#resetAtMs === -Infinity;
    this.#resetsInARow = nowMs - this.#resetAtMs < RESETS.withinMs ? this.#resetsInARow + 1 : 1;
    this.#resets = health.resets;
    this.#resetAtMs = this.#startedAtMs = nowMs;
    if (this.#resetsInARow >= RESETS.toTrip) return "reset";
    log[isFirst ? "record" : "note"]("dip", "the signal processor's supply dipped, so it was started again");
    return undefined;
  }

  private obstacle(nowMs: number): FaultName | undefined {
    const { obstacle } = this.#parts.health;
    this.#blockedSinceMs = obstacle ? Math.min(this.#blockedSinceMs, nowMs) : Infinity;
    if (obstacle === "reset") this.#startedAtMs = nowMs;
    return obstacle && nowMs - this.#blockedSinceMs > OBSTACLE_MS[obstacle] ? obstacle : undefined;
  }

  private verticalFailure(nowMs: number): FaultName | undefined {
    const { health } = this.#parts;
    const counts =
      health.verticalFailure &&
      nowMs - this.#startedAtMs >= VERTICAL_MS.startGrace &&
      this.#parts.shouldScan();
    this.#failedSinceMs = counts ? Math.min(this.#failedSinceMs, nowMs) : Infinity;
    return nowMs - this.#failedSinceMs >= VERTICAL_MS.debounce ? "verticalFailure" : undefined;
  }
}
