import type { Report } from "../support/progress.js";
import type { Work } from "../support/tasks.js";
import type { Television } from "../television.js";
import type { Arguments } from "./arguments.js";

export interface Request {
  readonly television: Television;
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
 * other requests wait. `run` may take its time and can be cancelled.
 */
export type Command = Described &
  (
    | { answer(request: Request): object }
    | { answerInSteps(request: Request): Work<object> }
    | { run(request: Request): Work<object> }
  );

export function firstWords(names: readonly string[]): readonly string[] {
  return Object.freeze([...new Set(names.map((name) => name.split(" ")[0]))]);
}
