import type { KeyPins } from "../board/board.js";
import type { Key } from "../hardware/keys.js";
import type { Timer } from "../hardware/ports.js";
import type { Scheduler, Work } from "../support/tasks.js";
import { IDLE_POLL_MS, watchFrontKeys } from "./front-keys.js";
import type { KeyListener } from "./keys.js";

/** Runs `watchFrontKeys`, and while no key is down lets it sleep until a pin says otherwise. */
export class FrontPanel {
  readonly #pins: KeyPins;
  readonly #work: Work;
  readonly #timer: Timer;
  #state: "polling" | "asleep" | "closed" = "polling";

  constructor(pins: KeyPins, scheduler: Scheduler, onKey: KeyListener, onJam?: (key: Key) => void) {
    this.#pins = pins;
    this.#work = watchFrontKeys(pins, scheduler.clock, onKey, onJam);
    this.#timer = scheduler.clock.createTimer(() => scheduler.guard(() => this.step()));
    this.#timer.start(0);
  }

  close(): void {
    this.#state = "closed";
    this.#timer.stop();
  }

  private step(): void {
    const waitMs = this.#work.next().value!;
    if (this.#state === "closed") return;
    this.#state = waitMs === IDLE_POLL_MS && this.askForWaking() ? "asleep" : "polling";
    if (this.#state === "polling") this.#timer.start(waitMs);
  }

  /** False if a key is down, or a pin cannot wake the script. */
  private askForWaking(): boolean {
    const { profile, buttons, ladder } = this.#pins;
    const wake = (): void => {
      if (this.#state === "asleep") this.#timer.start(0);
    };
    if (!buttons.every((button) => !button.isActive() && button.whenActive(wake))) return false;
    if (!ladder) return true;
    if (!ladder.whenOutside) return false;
    const { steps, toleranceMv } = profile.ladder!;
    const restingMv = ladder.readMv();
    let leastMv = -Infinity;
    let mostMv = Infinity;
    for (const { mv } of steps) {
      if (Math.abs(restingMv - mv) <= toleranceMv) return false;
      if (mv < restingMv) leastMv = Math.max(leastMv, mv + toleranceMv + 1);
      else mostMv = Math.min(mostMv, mv - toleranceMv - 1);
    }
    ladder.whenOutside(leastMv, mostMv, wake);
    return true;
  }
}
