import type { Progress, Question, Report } from "../../modules/support/progress.js";
import type { Work } from "../../modules/support/tasks.js";
import type { Client } from "./client.js";

const CHECK_EVERY_MS = 1000;

/** A running command that stops for questions. Its caller gets control back at each one. */
export class Procedure<Result> {
  result: Result | undefined;
  readonly #client: Client;
  readonly #work: Work<Result>;
  #question: Question | null = null;

  constructor(client: Client, line: string, report: Report) {
    this.#client = client;
    this.#work = client.ask<Result>(line, (progress: Progress) => {
      this.#question = progress.question ?? this.#question;
      report(progress);
    });
  }

  /** Runs until there is a question to answer, or returns null once the procedure has ended. */
  *nextQuestion(): Work<Question | null> {
    for (let waitedMs = 0; ;) {
      const step = this.#work.next();
      if (step.done) {
        this.result = step.value;
        return null;
      }
      yield step.value;
      waitedMs += step.value;
      // The line that carried a question may have been lost.
      if (!this.#question && waitedMs >= CHECK_EVERY_MS) {
        waitedMs = 0;
        const { question } = yield* this.#client.ask<{ question: Question | null }>("question");
        this.#question ??= question;
      }
      const question = this.#question;
      this.#question = null;
      if (question) return question;
    }
  }
}
