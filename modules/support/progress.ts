import type { Clock } from "../hardware/ports.js";

/** Something that a procedure needs from the owner. */
export interface Question {
  readonly text: string;
  /** The numbers to answer with, in this order. With none, the answer only says "go on". */
  readonly readings: readonly { readonly name: string; readonly min: number; readonly max: number }[];
  /** Controls that the owner may adjust before answering. */
  readonly controls: readonly string[];
}

/** What long work tells whoever started it. */
export interface Progress {
  readonly stage: string;
  /** Of this stage, 0 to 100. */
  readonly percent: number;
  readonly detail?: string;
  /** Where a scan is looking, and how many stations it has. */
  readonly probeKHz?: number;
  readonly found?: number;
  /** The errors that an alignment has just measured, in percent. */
  readonly errors?: Readonly<Record<string, number>>;
  /** The work is waiting for an answer. */
  readonly question?: Question;
  /** The work is waiting for a source of this field rate on this input. */
  readonly needs?: { readonly input: string; readonly fieldHz: number };
}

export type Report = (progress: Progress) => void;

/** How long work has taken, as its result tells it. */
export function secondsSince(clock: Clock, startedAtMs: number): number {
  return Math.round((clock.nowMs() - startedAtMs) / 10) / 100;
}
