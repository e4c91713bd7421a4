/** The setup guide on the page: what it has shown, and the question that waits. */
import { signal } from "@preact/signals";
import type { Progress } from "../../../modules/support/progress.js";
import type { CaptureSource } from "../../capture/read-capture.js";
import {
  type Block,
  Detour,
  type GuideFile,
  type Move,
  type Option,
  type Presenter,
  type Stage,
} from "../../setup/presenter.js";

export type Shown = Block | { readonly kind: "file"; readonly file: GuideFile };

interface Asking<Kind, Answer> {
  readonly kind: Kind;
  readonly question: string;
  answer(answer: Answer): void;
}

interface Offer {
  readonly options: readonly Option[];
  readonly earlier: readonly string[];
}

export type Prompt =
  | (Asking<"one", string> & Offer)
  | (Asking<"several", string[]> & Offer)
  | Asking<"text", string>
  | Asking<"capture", { source: CaptureSource } | null>
  | (Asking<"move", Move | null> & { readonly values: Readonly<Record<string, number>> });

export class PagePresenter implements Presenter {
  readonly step = signal<{ readonly stage: Stage; readonly title: string } | null>(null);
  readonly shown = signal<readonly Shown[]>([]);
  readonly progress = signal<Progress | null>(null);
  readonly prompt = signal<Prompt | null>(null);
  /** Tells one question's form from the next, even if they are alike. */
  asked = 0;
  #leave: (detour: Detour) => void = () => {};

  begin(stage: Stage, title: string): void {
    this.step.value = { stage, title };
    this.shown.value = [];
  }

  show(block: Shown): void {
    this.shown.value = [...this.shown.value, block];
  }

  showProgress(progress: Progress): void {
    this.progress.value = progress;
  }

  handOver(file: GuideFile): void {
    this.show({ kind: "file", file });
  }

  choose<Id extends string>(question: string, options: readonly Option<Id>[], earlier?: Id): Promise<Id> {
    return this.#ask((answer) => ({
      kind: "one",
      question,
      options,
      earlier: earlier ? [earlier] : [],
      answer: (id) => answer(id as Id),
    }));
  }

  chooseSeveral(
    question: string,
    options: readonly Option[],
    earlier: readonly string[] = [],
  ): Promise<string[]> {
    return this.#ask((answer) => ({ kind: "several", question, options, earlier, answer }));
  }

  write(question: string): Promise<string> {
    return this.#ask((answer) => ({ kind: "text", question, answer }));
  }

  pickCapture(question: string): Promise<{ source: CaptureSource } | null> {
    return this.#ask((answer) => ({ kind: "capture", question, answer }));
  }

  pickMove(values: Readonly<Record<string, number>>): Promise<Move | null> {
    return this.#ask((answer) => ({
      kind: "move",
      question: "Move the controls a step at a time.",
      values,
      answer,
    }));
  }

  /** Only while a question waits. */
  leave(to: Detour["to"]): void {
    this.prompt.value = null;
    this.#leave(new Detour(to));
  }

  #ask<Answer>(promptFor: (answer: (answer: Answer) => void) => Prompt): Promise<Answer> {
    this.asked++;
    this.progress.value = null;
    return new Promise((resolve, reject) => {
      this.#leave = reject;
      this.prompt.value = promptFor((answer) => {
        this.prompt.value = null;
        resolve(answer);
      });
    });
  }
}
