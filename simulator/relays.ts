import type { Timeline } from "./timeline.js";

/** Assumed: the thermistor has then choked the coil's current to what leaves no field in the mask. */
const DEGAUSS_CYCLE_MS = 900;
/** Assumed: the least that the supply's relay must stay open. */
const RELAY_REST_MS = 500;
/** A cut this close to an emergency, before or after, was part of it. */
const EMERGENCY_MS = 200;

/** The relays of the supply and of the degaussing coil, and a record of their abuse. */
export class Relays {
  readonly #time: Timeline;
  readonly #abuse: string[];
  #supplied = false;
  #openedAtMs = -Infinity;
  #degaussingSinceMs: number | undefined;
  #emergencyAtMs = -Infinity;
  #lastCut: { readonly atMs: number; readonly complaint: string } | undefined;

  constructor(time: Timeline, abuse: string[]) {
    this.#time = time;
    this.#abuse = abuse;
  }

  get inEmergency(): boolean {
    return this.#time.nowMs - this.#emergencyAtMs < EMERGENCY_MS;
  }

  follow(supplied: boolean, coilClosed: boolean): void {
    const { nowMs } = this.#time;
    if (supplied && !this.#supplied && nowMs - this.#openedAtMs < RELAY_REST_MS) {
      this.#abuse.push(`supply relay closed again without a rest, at ${Math.round(nowMs)} ms`);
    }
    if (!supplied && this.#supplied) this.#openedAtMs = nowMs;
    this.#supplied = supplied;

    const sinceMs = this.#degaussingSinceMs;
    this.#degaussingSinceMs = supplied && coilClosed ? (sinceMs ?? nowMs) : undefined;
    if (sinceMs === undefined || this.#degaussingSinceMs !== undefined) return;
    if (nowMs - sinceMs >= DEGAUSS_CYCLE_MS || this.inEmergency) return;
    this.#lastCut = { atMs: nowMs, complaint: `degaussing cut short, at ${Math.round(nowMs)} ms` };
    this.#abuse.push(this.#lastCut.complaint);
  }

  /** A fault, a dead bus or a reset: a magnetised mask is then the lesser harm. */
  noteEmergency(): void {
    const cut = this.#lastCut;
    this.#emergencyAtMs = this.#time.nowMs;
    this.#lastCut = undefined;
    if (cut && this.#emergencyAtMs - cut.atMs < EMERGENCY_MS) {
      this.#abuse.splice(this.#abuse.lastIndexOf(cut.complaint), 1);
    }
  }

  /** What the mains does to the relay is not the firmware's doing. */
  noteMainsCut(): void {
    this.#openedAtMs = -Infinity;
  }
}
