/** The setup guide on a terminal. */
import { statSync, createReadStream } from "node:fs";
import type { Progress } from "../../modules/support/progress.js";
import { printable } from "../../modules/support/text.js";
import type { CaptureSource } from "../capture/read-capture.js";
import { checkRereadable } from "../files/disk.js";
import { pathAsTyped } from "../files/typed-path.js";
import {
  type Block,
  Detour,
  type GuideFile,
  type Move,
  type Option,
  type Presenter,
  type Stage,
  STAGES,
} from "../setup/presenter.js";
import { terminalColumns, wrap } from "./fit.js";
import { ProgressBar } from "./progress-bar.js";
import { Prompter } from "./prompter.js";
import { table } from "./tables.js";

const WIDEST_COLUMNS = 100;
const DETOURS: Readonly<Record<string, Detour["to"]>> = { back: "back", restart: "start", quit: "stop" };
const MARKS = { text: "", good: "", caution: "Caution: ", problem: "Problem: " };

export const HOW_TO_ANSWER =
  'Answer with a number, or with the word in brackets. "back" goes to the step before, "restart" to the first, and "quit" stops for now.';

/** What is weighty must be typed out. */
function optionOf<Id extends string>(typed: string, options: readonly Option<Id>[]): Option<Id> | undefined {
  const numbered = /^\d+$/.test(typed) ? options[Number(typed) - 1] : undefined;
  return (
    options.find(({ id }) => id.toLowerCase() === typed.toLowerCase()) ??
    (numbered?.weighty ? undefined : numbered)
  );
}

export class TerminalPresenter implements Presenter {
  readonly #prompter = new Prompter();
  readonly #bar = new ProgressBar();
  readonly #save: (file: GuideFile) => string;

  /** `save` returns where it has put the file. */
  constructor(save: (file: GuideFile) => string) {
    this.#save = save;
  }

  begin(stage: Stage, title: string): void {
    this.say(`\n== ${STAGES.indexOf(stage) + 1}/${STAGES.length} ${stage}: ${title}`);
  }

  show(block: Block): void {
    if (block.kind !== "table") return this.say(MARKS[block.kind] + block.text);
    this.#bar.clear();
    process.stderr.write(
      `${table(
        [...block.headings],
        block.rows.map((row) => [...row]),
      )}\n`,
    );
  }

  showProgress(progress: Progress): void {
    this.#bar.show(progress);
  }

  handOver(file: GuideFile): void {
    this.say(`Saved ${file.what} as ${this.#save(file)}`);
  }

  async choose<Id extends string>(
    question: string,
    options: readonly Option<Id>[],
    earlier?: Id,
  ): Promise<Id> {
    const offered = options.length === 1 ? options[0] : options.find(({ id }) => id === earlier);
    const usual = offered?.weighty ? undefined : offered;
    this.#list(question, options);
    for (;;) {
      const typed = await this.#ask(usual ? `Enter for ${usual.id}:` : "Your answer:");
      const chosen = typed === "" ? usual : optionOf(typed, options);
      if (chosen) return chosen.id;
      this.say(`Type one of these: ${options.map(({ id }) => id).join(", ")}.`);
    }
  }

  async chooseSeveral(
    question: string,
    options: readonly Option[],
    earlier?: readonly string[],
  ): Promise<string[]> {
    this.#list(question, options);
    for (;;) {
      const typed = await this.#ask(
        `Any of them, or "none"${earlier ? `; Enter for ${earlier.join(" ") || "none"}` : ""}:`,
      );
      if (typed === "" && earlier) return [...earlier];
      if (/^none$/i.test(typed)) return [];
      const chosen = typed.split(/[\s,;]+/).map((word) => optionOf(word, options));
      if (chosen.every((option) => option !== undefined)) return chosen.map(({ id }) => id);
      this.say('Type their numbers with spaces between them, such as "1 2", or "none".');
    }
  }

  write(question: string): Promise<string> {
    this.say(question);
    return this.#ask(">");
  }

  async pickCapture(question: string): Promise<{ source: CaptureSource } | null> {
    for (;;) {
      const typed = await this.write(`${question} You can drag it here. Enter for none.`);
      if (typed === "") return null;
      const path = pathAsTyped(typed);
      try {
        checkRereadable(path);
        return { source: { name: path, size: statSync(path).size, chunks: () => createReadStream(path) } };
      } catch (error) {
        this.show({ kind: "problem", text: (error as Error).message });
      }
    }
  }

  async pickMove(values: Readonly<Record<string, number>>): Promise<Move | null> {
    const names = Object.keys(values);
    this.say(names.map((name) => `${name} ${values[name]}`).join(", "));
    for (;;) {
      const typed = await this.#ask(`Move one, as in "${names[0]} +1". Enter when it is right:`);
      if (typed === "") return null;
      const [, name, sign, amount] =
        /^(?:([a-z][a-z-]*[a-z])\s*)?([+-]?)(\d{1,3})$/.exec(typed.toLowerCase()) ?? [];
      const meant = name ?? (names.length === 1 ? names[0] : "");
      if (amount && names.includes(meant))
        return { name: meant, steps: sign ? Number(sign + amount) : Number(amount) - values[meant] };
      this.say(`Type a name and a number. The names are ${names.join(", ")}.`);
    }
  }

  say(text: string): void {
    this.#bar.clear();
    const columns = Math.min(WIDEST_COLUMNS, terminalColumns() ?? WIDEST_COLUMNS);
    const lines = text.split("\n").flatMap((line) => wrap(printable(line), columns));
    process.stderr.write(`${lines.join("\n")}\n`);
  }

  close(): void {
    this.#bar.clear();
    this.#prompter.close();
  }

  #list(question: string, options: readonly Option[]): void {
    this.say(`\n${question}`);
    options.forEach(({ id, label, weighty }, index) =>
      this.say(weighty ? `Type "${id}": ${label}` : `${index + 1}. ${label} [${id}]`),
    );
  }

  async #ask(prompt: string): Promise<string> {
    this.#bar.clear();
    const typed = await this.#prompter.ask(prompt);
    const word = typed?.toLowerCase() ?? "quit";
    if (Object.hasOwn(DETOURS, word)) throw new Detour(DETOURS[word]);
    return typed!;
  }
}
