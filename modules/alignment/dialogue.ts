import type { Board } from "../board/board.js";
import type { Controls } from "../controls/controls.js";
import type { Picture } from "../picture/picture.js";
import { serviceLineCeiling } from "../picture/service-line.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Question, Report } from "../support/progress.js";
import { Refusal, wrongUse } from "../support/refusal.js";
import { pickName } from "../support/suggest.js";
import type { Work } from "../support/tasks.js";

const PATIENCE_MS = 600_000;
/** So that a slip of the finger cannot make the line bright. */
const SERVICE_LINE_STRIDES = 32;

export interface DialogueParts {
  readonly board: Board;
  readonly controls: Controls;
  readonly picture: Picture;
}

/** The question that a procedure is waiting on. The console and the menus answer it alike. */
export class Dialogue {
  question: Question | null = null;

  readonly #parts: DialogueParts;
  #answer: readonly number[] | null = null;
  #activeAtMs = 0;
  /** Where each control stood before the question's first move of it. */
  #starts: Record<string, number> | null = null;

  constructor(parts: DialogueParts) {
    this.#parts = parts;
  }

  /** Gives up once the owner has done nothing for `patienceMs`. */
  *ask(
    parts: Partial<Question> & { text: string },
    report: Report,
    patienceMs = PATIENCE_MS,
  ): Work<readonly number[]> {
    const { clock } = this.#parts.board;
    const question: Question = { readings: [], controls: [], ...parts };
    this.question = question;
    this.#answer = null;
    this.#starts = null;
    this.#activeAtMs = clock.nowMs();
    report({ stage: "question", percent: 0, detail: question.text, question });
    try {
      for (;;) {
        yield 20;
        if (this.#answer) return this.#answer;
        if (clock.nowMs() - this.#activeAtMs > patienceMs) {
          throw new Refusal(`there was no answer for ${patienceMs / 1000} s; the old values are back`);
        }
      }
    } finally {
      this.question = null;
    }
  }

  answer(values: readonly number[]): void {
    const { readings } = this.open();
    if (values.length !== readings.length) {
      const wanted = readings.map(({ name }) => name).join(", ");
      throw wrongUse(wanted ? `answer with ${readings.length}: ${wanted}` : "answer with no number to go on");
    }
    readings.forEach(({ name, min, max }, index) => {
      if (!(values[index] >= min && values[index] <= max))
        throw wrongUse(`${name} is a number from ${min} to ${max}`);
    });
    this.#answer = values;
    this.question = null;
  }

  /** Moves one of the question's controls: to a value, or by a signed number of steps. Returns where it is. */
  adjust(name: string, change: { to: unknown } | { by: number }): number {
    const { controls, picture, board } = this.#parts;
    const setting = controls.named(pickName("control for this step", name, this.open().controls));
    const scope = { fieldHz: picture.mode.fieldHz };
    const before = controls.get(setting, scope);
    const value = "by" in change ? before + change.by : controls.parse(setting, change.to);
    if (picture.mode.serviceLine) {
      const longest = Math.ceil(setting.max / SERVICE_LINE_STRIDES);
      if (value - before > longest)
        throw wrongUse(`on the service line, raise ${setting.name} by at most ${longest} at a time`);
      const ceiling = serviceLineCeiling(setting, ((this.#starts ??= {})[setting.name] ??= before));
      if (value > ceiling)
        throw wrongUse(
          `on the service line, ${setting.name} stops at ${ceiling}; turn G2 up and lower the others`,
        );
    }
    controls.set(setting, value, scope);
    picture.reload(setting.name);
    this.#activeAtMs = board.clock.nowMs();
    return controls.get(setting, scope);
  }

  private open(): Question {
    if (!this.question) throw new Refusal("no procedure is waiting for an answer");
    return this.question;
  }
}

freezeGenerators(Dialogue);
