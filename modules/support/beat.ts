import type { Clock, Timer } from "../hardware/ports.js";

/** Under the 20 ms gap in sync when a console changes its mode, which must be seen. */
export const BEAT_MS = 18;
/** For whatever has nothing to do but make sure. In standby only this many beats wake the script. */
export const SLOW_BEAT_MS = 16 * BEAT_MS;
const BEATS_PER_STIR = 2;

export interface Chore {
  /** Infinity unless it is waiting for a beat. */
  dueBeat: number;
  /** Whether a stir ends its wait. */
  readonly alert: boolean;
  step(): void;
}

/** One timer for all periodic work, because a wake-up costs more than most of what is done in it. */
export class Beat {
  /** The number of the latest beat, from the clock's zero. */
  count = 0;
  /** True during a beat that follows a stir. */
  stirred = false;

  readonly #clock: Clock;
  readonly #timer: Timer;
  /** Replaced and never changed, as a chore may start or end another. The last runs first. */
  #chores: readonly Chore[] = [];
  #nextBeat = Infinity;
  #stirBeat = Infinity;
  #ringing = false;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#timer = clock.createTimer(() => this.ring());
  }

  add(chore: Chore): void {
    this.#chores = this.#chores.concat(chore);
  }

  remove(chore: Chore): void {
    chore.dueBeat = Infinity;
    this.#chores = this.#chores.filter((other) => other !== chore);
  }

  /** Returns the next beat whose number is a multiple of `every`, so that chores of like periods meet. */
  book(every: number): number {
    const count = this.#ringing ? this.count : Math.floor(this.#clock.nowMs() / BEAT_MS);
    const beat = count - (count % every) + every;
    if (beat < this.#nextBeat) {
      this.#nextBeat = beat;
      if (!this.#ringing) this.arm();
    }
    return beat;
  }

  stir(): void {
    if (this.#stirBeat === Infinity) this.#stirBeat = this.book(BEATS_PER_STIR);
  }

  private arm(): void {
    this.#timer.start(Math.max(0, this.#nextBeat * BEAT_MS - this.#clock.nowMs()));
  }

  private ring(): void {
    const count = (this.count = Math.max(this.#nextBeat, Math.floor(this.#clock.nowMs() / BEAT_MS)));
    const stirred = (this.stirred = count >= this.#stirBeat);
    if (stirred) this.#stirBeat = Infinity;
    this.#nextBeat = this.#stirBeat;
    this.#ringing = true;
    const chores = this.#chores;
    let next = Infinity;
    for (let index = chores.length; index-- > 0;) {
      const chore = chores[index];
      const due = chore.dueBeat;
      if (due <= count || (stirred && chore.alert && due < Infinity)) chore.step();
      else if (due < next) next = due;
    }
    this.#ringing = this.stirred = false;
    if (next < this.#nextBeat) this.#nextBeat = next;
    if (this.#nextBeat < Infinity) this.arm();
  }
}
