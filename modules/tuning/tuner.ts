import type { TunerProfile } from "../board/profile.js";
import { MAX_DIVIDER } from "../board/tuner-modules.js";
import type { Bus } from "../hardware/bus.js";
import type { Clock } from "../hardware/ports.js";
import { deepFreeze, freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";

/** Normal operation with the low charge-pump current; the step is in bits 2 and 1. */
const CONTROL_BYTES: Readonly<Record<number, number>> = deepFreeze({ 62.5: 0x8e, 50: 0x88, 31.25: 0x8a });
const LOCK_FLAG = 0x40;
const AFC_MASK = 0x07;

/** Well before any tuner locks: a poll that finds it unlocked is what dates the lock. */
const FIRST_POLL_MS = 7;
/** A turn of the event loop costs more than a poll, and a sweep waits for lock 600 times. */
const POLLS_PER_TURN = 8;
const LOCK_TIMEOUT_MS = 800;
/** How far off its channel a carrier at either end of the range may be. */
const RANGE_MARGIN_KHZ = 750;

/** A PLL tuner of the four-byte family. */
export class Tuner {
  readonly lowestKHz: number;
  readonly highestKHz: number;
  readonly stepKHz: number;
  /** The last lock came between these two times. */
  unlockedAtMs = 0;
  lockedAtMs = 0;

  readonly #profile: TunerProfile;
  readonly #bus: Bus;
  readonly #clock: Clock;
  readonly #message = new Uint8Array(4);
  readonly #status = new Uint8Array(1);
  #divider = 0;
  /** Null until a write is known to have arrived. */
  #sentDivider: number | null = null;

  constructor(profile: TunerProfile, bus: Bus, clock: Clock) {
    this.#profile = profile;
    this.#bus = bus;
    this.#clock = clock;
    this.lowestKHz = profile.lowestKHz;
    this.highestKHz = profile.bands[profile.bands.length - 1].upToKHz;
    this.stepKHz = profile.stepKHz;
  }

  /** The picture carrier that the tuner is set for, after rounding to its step. */
  get tunedKHz(): number {
    return this.#divider * this.stepKHz - this.#profile.ifKHz;
  }

  covers(pictureKHz: number): boolean {
    return (
      pictureKHz >= this.lowestKHz - RANGE_MARGIN_KHZ && pictureKHz <= this.highestKHz + RANGE_MARGIN_KHZ
    );
  }

  /** Sends a frequency, or the same one again, without waiting for lock. */
  send(pictureKHz = this.tunedKHz): boolean {
    const { address, bands, ifKHz } = this.#profile;
    // A sixteenth bit would turn the divider into a control byte. A stored carrier may be from another tuner.
    const divider = Math.min(Math.round((pictureKHz + ifKHz) / this.stepKHz), MAX_DIVIDER);
    this.#divider = divider;
    const lowKHz = this.tunedKHz - this.stepKHz;
    let bandAt = 0;
    while (bandAt < bands.length - 1 && lowKHz >= bands[bandAt].upToKHz) bandAt++;
    // Going down, the band must change first or the tuning voltage can collapse. Not knowing counts as down.
    const dividerAt = this.#sentDivider !== null && divider > this.#sentDivider ? 0 : 2;
    this.#message[dividerAt] = divider >> 8;
    this.#message[dividerAt + 1] = divider & 0xff;
    this.#message[2 - dividerAt] = CONTROL_BYTES[this.stepKHz];
    this.#message[3 - dividerAt] = bands[bandAt].byte;
    this.#sentDivider = this.#bus.write(address, this.#message) ? divider : null;
    return this.#sentDivider !== null;
  }

  /** Tunes and waits for the lock flag. Returns false if the oscillator does not get there. */
  *tune(pictureKHz: number): Work<boolean> {
    const clock = this.#clock;
    const deadlineMs = clock.nowMs() + LOCK_TIMEOUT_MS;
    while (!this.send(pictureKHz)) {
      if (clock.nowMs() > deadlineMs) throw new Refusal("the tuner does not answer on the bus");
      yield 20;
    }
    this.unlockedAtMs = clock.nowMs();
    yield FIRST_POLL_MS;
    for (let poll = 1, askedAtMs; (askedAtMs = clock.nowMs()) < deadlineMs; poll++) {
      const status = this.readStatus();
      if (status !== null && status & LOCK_FLAG) {
        this.lockedAtMs = clock.nowMs();
        return true;
      }
      if (status !== null) this.unlockedAtMs = askedAtMs;
      if (poll % POLLS_PER_TURN === 0) yield 0;
    }
    return false;
  }

  /** The five-level converter of a module with a demodulator: 2 is centred. */
  readAfcLevel(): number | null {
    const status = this.readStatus();
    return status === null ? null : status & AFC_MASK;
  }

  answers(): boolean {
    return this.readStatus() !== null;
  }

  /** After its supply has been off. */
  forget(): void {
    this.#sentDivider = null;
  }

  private readStatus(): number | null {
    return this.#bus.read(this.#profile.address, this.#status) && this.#status[0] !== 0xff
      ? this.#status[0]
      : null;
  }
}

freezeGenerators(Tuner);
