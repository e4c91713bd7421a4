import type { Work } from "../../../modules/support/tasks.js";
import { NEC_PERIOD_MS, NEC_REPEAT_US, remoteFrameUs, type RemoteKey } from "../../../simulator/remote.js";
import type { SimulatedSet } from "../../../simulator/simulated-set.js";
import type { VirtualClock } from "./virtual-clock.js";

/** Any sooner, and the set would take the next press of the same key for more of the last. */
const RELEASE_MS = 100;

/** The remote in the owner's hand. It reaches the firmware only as marks and spaces at the infrared pin. */
export class Handset {
  readonly #set: SimulatedSet;
  readonly #clock: VirtualClock;
  #sending = Promise.resolve();
  #latest = { held: false };

  constructor(set: SimulatedSet, clock: VirtualClock) {
    this.#set = set;
    this.#clock = clock;
  }

  press(key: RemoteKey): void {
    this.release();
    // In quickened time the briefest click would be a long hold.
    const press = { held: this.#clock.speed.peek() === 1 };
    this.#latest = press;
    // Only pulling the plug breaks a press off.
    this.#sending = this.#sending.then(() => this.#clock.run(this.#transmit(key, press))).catch(() => {});
  }

  release(): void {
    this.#latest.held = false;
  }

  *#transmit(key: RemoteKey, press: { held: boolean }): Work {
    const { ir, chassis } = this.#set;
    let timingsUs: readonly number[] = remoteFrameUs(key);
    do {
      if (chassis.pins.ir !== undefined) ir.send(chassis.pins.ir, timingsUs);
      timingsUs = NEC_REPEAT_US;
      yield NEC_PERIOD_MS;
    } while (press.held);
    yield RELEASE_MS;
  }
}
