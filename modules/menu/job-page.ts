import type { Dialogue } from "../alignment/dialogue.js";
import { frequencyName } from "../broadcast/plans.js";
import type { Controls } from "../controls/controls.js";
import type { Key } from "../hardware/keys.js";
import type { Picture } from "../picture/picture.js";
import type { Jobs } from "../power/jobs.js";
import { clamp } from "../support/numbers.js";
import type { Progress, Question, Report } from "../support/progress.js";
import type { Scheduler, Work } from "../support/tasks.js";
import { bar, capitalised, spread, wrap } from "./lettering.js";
import { type Entry, messagePage, type Page, type PageParts } from "./page.js";

export interface JobPageParts extends PageParts {
  readonly controls: Controls;
  readonly dialogue: Dialogue;
  readonly jobs: Jobs;
  readonly picture: Picture;
  readonly scheduler: Scheduler;
}

function controlEntry(name: string): Entry<JobPageParts> {
  const value = ({ controls, picture }: JobPageParts): number =>
    controls.get(controls.named(name), { fieldHz: picture.mode.fieldHz });
  return {
    label: name,
    value: (parts) => String(value(parts)),
    level: (parts) => value(parts) / parts.controls.named(name).max,
    step: ({ dialogue }, by) => void dialogue.adjust(name, { by: Math.sign(by) }),
  };
}

/** A scan or a procedure that was started from a menu: its progress, and the questions that it asks. */
export class JobPage implements Page<JobPageParts> {
  readonly title: string;
  #progress: Progress | null = null;
  #readings: number[] = [];

  constructor(title: string) {
    this.title = title;
  }

  /** Leaving the page cancels the work. `onDone` is for a result that should not wait to be dismissed. */
  static start(
    parts: JobPageParts,
    title: string,
    makeWork: (report: Report) => Work<string>,
    onDone = (text: string): void => parts.menus.open(messagePage(title, text)),
  ): void {
    const { menus, scheduler } = parts;
    parts.jobs.requireIdle();
    const page = new JobPage(title);
    const work = makeWork((progress) => {
      page.#progress = progress;
      page.#readings = progress.question?.readings.map(({ min }) => Math.max(min, 0)) ?? [];
      menus.cursor = 0;
    });
    const task = scheduler.spawn(work, {
      done(text) {
        menus.back();
        onDone(text);
      },
      refused({ message }) {
        menus.back();
        menus.open(messagePage(`${title} failed`, capitalised(message)));
      },
    });
    menus.open(page, () => task.cancel());
  }

  header({ dialogue }: JobPageParts): string[] {
    if (dialogue.question) return wrap(dialogue.question.text);
    const progress = this.#progress?.question ? null : this.#progress;
    if (!progress) return [spread("Please wait")];
    const { stage, percent, detail, probeKHz, found } = progress;
    const rows = [spread(capitalised(stage), `${Math.round(percent)}%`), bar(percent / 100)];
    if (probeKHz) rows.push(spread(frequencyName(probeKHz), `Found ${found}`));
    return detail ? rows.concat(wrap(capitalised(detail))) : rows;
  }

  entries({ dialogue: { question } }: JobPageParts): Entry<JobPageParts>[] {
    if (!question) return [{ label: "Stop", enter: ({ menus }) => menus.back() }];
    return [
      ...question.controls.map(controlEntry),
      ...question.readings.map((_, index) => this.readingEntry(question, index)),
      { label: "Continue", enter: ({ dialogue }) => dialogue.answer(this.#readings) },
    ];
  }

  /** OK goes on from any control, which matters while the service line hides the menu. */
  press({ dialogue }: JobPageParts, key: Key): boolean {
    if (key !== "ok" || dialogue.question?.readings.length !== 0) return false;
    dialogue.answer([]);
    return true;
  }

  private readingEntry({ readings }: Question, index: number): Entry<JobPageParts> {
    const { name, min, max } = readings[index];
    const values = this.#readings;
    return {
      label: capitalised(name),
      value: () => String(values[index]),
      step: (_, by) => void (values[index] = clamp(values[index] + Math.sign(by), min, max)),
    };
  }
}
