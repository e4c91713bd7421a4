export interface Alarm {
  dueMs: number;
  readonly ring: () => void;
  /** It rings on time even during a blocking call, so it must not call the firmware. */
  readonly interrupts?: boolean;
}

/** Parts change state without an alarm, so a condition is also looked at this often. */
const CONDITION_POLL_MS = 1;

/** Virtual time. The alarms that a blocking call passes ring late, in order. */
export class Timeline {
  nowMs = 0;
  /** Latest first, so that the next one is popped. */
  readonly #armed: Alarm[] = [];
  readonly #interrupts: Alarm[] = [];

  createAlarm(ring: () => void): Alarm {
    return { dueMs: Infinity, ring };
  }

  createInterrupt(ring: () => void): Alarm {
    return { dueMs: Infinity, ring, interrupts: true };
  }

  arm(alarm: Alarm, dueMs: number): void {
    this.disarm(alarm);
    if (dueMs === Infinity) return;
    alarm.dueMs = dueMs;
    const armed = alarm.interrupts ? this.#interrupts : this.#armed;
    let index = armed.length;
    for (; index > 0 && armed[index - 1].dueMs <= dueMs; index--) armed[index] = armed[index - 1];
    armed[index] = alarm;
  }

  disarm(alarm: Alarm): void {
    if (alarm.dueMs === Infinity) return;
    alarm.dueMs = Infinity;
    const armed = alarm.interrupts ? this.#interrupts : this.#armed;
    for (let index = armed.indexOf(alarm) + 1; index < armed.length; index++) armed[index - 1] = armed[index];
    armed.pop();
  }

  /** Moves on as a blocking call does: only the interrupts ring. */
  passTo(endMs: number): void {
    while (this.#ringNext(this.#interrupts, endMs));
    if (endMs > this.nowMs) this.nowMs = endMs;
  }

  advance(ms: number): void {
    if (!(ms >= 0 && ms < Infinity)) throw new RangeError(`cannot advance by ${ms} ms`);
    const endMs = this.nowMs + ms;
    while (this.#stepTowards(endMs));
  }

  runUntil(condition: () => boolean, timeoutMs: number): boolean {
    if (!(timeoutMs >= 0)) throw new RangeError(`cannot wait for ${timeoutMs} ms`);
    const endMs = this.nowMs + timeoutMs;
    while (!condition()) {
      if (this.nowMs >= endMs) return false;
      this.#stepTowards(Math.min(endMs, this.nowMs + CONDITION_POLL_MS));
    }
    return true;
  }

  /** Rings the next alarm due by `limitMs`; if there is none, moves there and returns false. */
  #stepTowards(limitMs: number): boolean {
    const armed = this.#armed;
    const nextMs = armed.length > 0 ? Math.min(limitMs, armed[armed.length - 1].dueMs) : limitMs;
    if (this.#ringNext(this.#interrupts, nextMs) || this.#ringNext(armed, limitMs)) return true;
    if (limitMs > this.nowMs) this.nowMs = limitMs;
    return false;
  }

  #ringNext(armed: Alarm[], limitMs: number): boolean {
    const alarm = armed.length > 0 ? armed[armed.length - 1] : undefined;
    if (alarm === undefined || alarm.dueMs > limitMs) return false;
    armed.pop();
    if (alarm.dueMs > this.nowMs) this.nowMs = alarm.dueMs;
    alarm.dueMs = Infinity;
    alarm.ring();
    return true;
  }
}
