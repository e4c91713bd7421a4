import type { Report } from "../support/progress.js";
import type { Work } from "../support/tasks.js";
import type { Arguments } from "./arguments.js";

export interface Request<Parts> {
  readonly parts: Parts;
  readonly args: Arguments;
  readonly report: Report;
  /** Sends one row of a listing, waiting while the line is busy. */
  row(value: object): Work;
}

interface Described {
  /** One word, or two for a family such as `channel rename`. */
  readonly name: string;
  readonly usage?: string;
  readonly summary: string;
}

/**
 * `answer` replies at once, even while the console is busy. `answerInSteps` does so within a few turns, for which
 * other requests wait. `run` may take its time and can be cancelled. `Parts` is all that it may touch.
 */
export type Command<Parts> = Described &
  (
    | { readonly answer: (request: Request<Parts>) => object }
    | { readonly answerInSteps: (request: Request<Parts>) => Work<object> }
    | { readonly run: (request: Request<Parts>) => Work<object> }
  );

export function firstWords(names: readonly string[]): readonly string[] {
  return Object.freeze([...new Set(names.map((name) => name.split(" ")[0]))]);
}
