import type { Clock, Timer } from "../hardware/ports.js";

/** Under the 20 ms gap in sync when a console changes its mode, which must be seen. */
export const BEAT_MS = 18;
/** For whatever has nothing to do but make sure. In standby only this many beats wake the script. */
export const SLOW_BEAT_MS = 16 * BEAT_MS;
/** The chores that an event stirs must not get ahead of its own next turns, such as those of a key. */
const BEATS_AFTER_EVENT = 2;
const BEATS_DURING_WORK = 4;

/** For the little that is done on every beat: a call costs a fifth of a task's step. */
export interface BeatListener {
  /** `beats` is how many have passed, which is more than one after a long turn. */
  onBeat(beats: number): void;
}

export interface Chore {
  /** Infinity unless it is waiting for a beat. */
  dueBeat: number;
  /** Whether a stir ends its wait. */
  readonly alert: boolean;
  step(): void;
}

/** One timer for all periodic work, because a wake-up costs more than most of what is done in it. */
export class Beat {
  /** True during a beat that follows a stir. */
  stirred = false;

  readonly #clock: Clock;
  readonly #timer: Timer;
  /** Both lists are replaced and never changed, as a member may start or end another. The last runs first. */
  #listeners: readonly BeatListener[] = [];
  #chores: readonly Chore[] = [];
  /** Beats are numbered from the clock's zero. */
  #count = 0;
  #armedBeat = Infinity;
  #choresBeat = Infinity;
  #stirBeat = Infinity;
  #runningChores = false;

  /** `onBug` hears of a listener's error, which then goes on. */
  constructor(clock: Clock, onBug: (error: unknown) => void) {
    this.#clock = clock;
    this.#timer = clock.createTimer(() => {
      try {
        this.ring();
      } catch (error) {
        if (!this.#runningChores) onBug(error);
        throw error;
      }
    });
  }

  listen(listener: BeatListener): void {
    const count = Math.floor(this.#clock.nowMs() / BEAT_MS);
    if (this.#listeners.length === 0) this.#count = count;
    this.#listeners = this.#listeners.concat(listener);
    this.armBy(count + 1);
  }

  ignore(listener: BeatListener | undefined): void {
    this.#listeners = this.#listeners.filter((other) => other !== listener);
  }

  add(chore: Chore): void {
    this.#chores = this.#chores.concat(chore);
  }

  remove(chore: Chore): void {
    chore.dueBeat = Infinity;
    this.#chores = this.#chores.filter((other) => other !== chore);
  }

  /** Returns the next beat whose number is a multiple of `every`, so that chores of like periods meet. */
  book(every: number, ahead = every): number {
    const count = this.#runningChores ? this.#count : Math.floor(this.#clock.nowMs() / BEAT_MS);
    const beat = count - (count % every) + ahead;
    if (beat < this.#choresBeat) this.#choresBeat = beat;
    if (!this.#runningChores) this.armBy(beat);
    return beat;
  }

  /** Something has happened, so the alert chores run soon. */
  stir(): void {
    this.#stirBeat = Math.min(this.#stirBeat, this.book(1, BEATS_AFTER_EVENT));
  }

  /** The same for work that goes on and on, which must not be slowed by them. */
  stirGently(): void {
    if (this.#stirBeat === Infinity) this.#stirBeat = this.book(BEATS_DURING_WORK);
  }

  private armBy(beat: number): void {
    if (beat >= this.#armedBeat) return;
    this.#armedBeat = beat;
    this.#timer.start(Math.max(0, beat * BEAT_MS - this.#clock.nowMs()));
  }

  private ring(): void {
    const nowMs = this.#clock.nowMs();
    let count = this.#armedBeat;
    if (nowMs >= (count + 1) * BEAT_MS) count = Math.floor(nowMs / BEAT_MS);
    const beats = count - this.#count;
    this.#count = count;
    const listeners = this.#listeners;
    let index = listeners.length;
    this.#armedBeat = index ? count + 1 : Infinity;
    if (index) this.#timer.start((count + 1) * BEAT_MS - nowMs);
    while (index--) listeners[index].onBeat(beats);
    if (count >= this.#choresBeat) this.runChores(count);
    if (this.#choresBeat < this.#armedBeat) this.armBy(this.#choresBeat);
  }

  private runChores(count: number): void {
    const stirred = (this.stirred = count >= this.#stirBeat);
    if (stirred) this.#stirBeat = Infinity;
    this.#choresBeat = this.#stirBeat;
    this.#runningChores = true;
    const chores = this.#chores;
    for (let index = chores.length; index--;) {
      const chore = chores[index];
      const due = chore.dueBeat;
      if (due <= count || (stirred && chore.alert && due < Infinity)) chore.step();
      else if (due < this.#choresBeat) this.#choresBeat = due;
    }
    this.#runningChores = this.stirred = false;
  }
}
