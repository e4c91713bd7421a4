import type { Guard, GuardPlan, GuardVerdict } from "../modules/hardware/ports.js";
import { GuardCore } from "./guard-core.js";
import type { Pins } from "./pins.js";
import type { Alarm, Timeline } from "./timeline.js";

const TICK_MS = 1;

/** The native guard. Its tick is an interrupt, which goes on through a blocking call and a hang. */
export class SimulatedGuard {
  /** Called as it latches, before the outputs drop. */
  onLatch: () => void = () => {};
  readonly #time: Timeline;
  readonly #pins: Pins;
  readonly #tick: Alarm;
  readonly #telling: Alarm;
  #core: GuardCore | undefined;
  #tellScript: () => void = () => {};

  constructor(time: Timeline, pins: Pins) {
    const isHigh = (pin: number): boolean => pins.sensesHigh(pin);
    this.#time = time;
    this.#pins = pins;
    this.#telling = time.createAlarm(() => this.#tellScript());
    this.#tick = time.createInterrupt(() => {
      if (!this.#core?.tick(isHigh)) return this.#awaitTick();
      this.onLatch();
      this.#drop();
      time.arm(this.#telling, time.nowMs + TICK_MS);
    });
  }

  /** `isLive` tells whether the controller that opened it is still running. */
  open(plan: GuardPlan, tellScript: () => void, isLive: () => boolean): Guard {
    const core = new GuardCore(plan);
    const isMine = (): boolean => isLive() && this.#core === core;
    if (isLive()) {
      if (this.#core) throw new Error("the guard is already open");
      const closed = plan.inputs.find((line) => line && !this.#pins.isOpen(line.pin));
      if (closed) throw new Error(`pin ${closed.pin} is not open`);
      this.#core = core;
      this.#tellScript = tellScript;
    }
    return {
      arm: () => {
        core.arm();
        if (isMine()) this.#awaitTick();
      },
      renew: () => core.renew(),
      excuse: (input, forMs) => core.excuse(input, forMs),
      write: (pin, high) => {
        if (isMine() && core.allows(pin, high)) this.#drive(pin, high);
      },
      disarm: () => {
        if (isMine()) this.#drop();
        return core.disarm();
      },
      close: () => void (isMine() && this.stop()),
    };
  }

  /** As on a panic: the outputs drop at once. Returns the verdict that the script has not taken. */
  stop(): GuardVerdict | undefined {
    const verdict = this.#core?.disarm();
    this.#drop();
    this.#core = undefined;
    this.#time.disarm(this.#telling);
    return verdict;
  }

  #awaitTick(): void {
    if (this.#core?.armed) this.#time.arm(this.#tick, Math.floor(this.#time.nowMs) + TICK_MS);
  }

  #drop(): void {
    for (const { pin, activeLow } of this.#core?.plan.outputs ?? []) this.#drive(pin, activeLow);
  }

  #drive(pin: number, high: boolean): void {
    if (this.#pins.isOpen(pin)) this.#pins.drive(pin, high ? 1 : 0);
  }
}
