import { createInterface, type Interface } from "node:readline";
import { addToHistory, HISTORY_LINES, readHistory } from "./history.js";

const PROMPT = "> ";
/** Ctrl-], as in telnet; Ctrl-C belongs to the set. */
const LEAVE_KEY = "\x1d";
const LEAVE_WORDS = /^(exit|quit)$/i;

/** The words that may follow those already typed. */
export type NextWords = (typed: readonly string[]) => readonly string[];

export interface PromptListener {
  onLine(line: string): void;
  onCancel(): void;
}

/** A prompt with editing, history and Tab, which stays below whatever is printed meanwhile. */
export class LinePrompt {
  readonly #screen = process.stdout.isTTY ? process.stdout : process.stderr;
  readonly #reader: Interface;
  #closed = false;

  constructor(listener: PromptListener, nextWords: NextWords) {
    this.#reader = createInterface({
      input: process.stdin,
      output: this.#screen,
      terminal: true,
      prompt: PROMPT,
      history: readHistory(),
      historySize: HISTORY_LINES,
      removeHistoryDuplicates: true,
      completer: (line: string) => complete(line, nextWords),
    });
    this.#reader.on("line", (line) => this.#take(line.replaceAll("\t", " ").trim(), listener));
    this.#reader.on("SIGINT", () => {
      this.#reader.write(null, { ctrl: true, name: "e" });
      this.#reader.write(null, { ctrl: true, name: "u" });
      listener.onCancel();
    });
    this.#reader.on("SIGCONT", () => this.#reader.prompt(true));
    // A terminal that has hung up fails whatever is asked of it.
    for (const event of ["close", "error"]) this.#reader.on(event, () => (this.#closed = true));
    process.stdin.on("error", () => (this.#closed = true)).on("keypress", this.#onKey);
    this.#screen.write(PROMPT);
  }

  get closed(): boolean {
    return this.#closed;
  }

  print(lines: readonly string[]): void {
    if (lines.length === 0) return;
    const { rows } = this.#reader.getCursorPos();
    this.#screen.write(`\r${"\x1b[A".repeat(rows)}\x1b[J`);
    process.stdout.write(`${lines.join("\n")}\n`);
    if (this.#closed) return;
    if (this.#reader.line === "") return void this.#screen.write(PROMPT);
    // Readline moves up over the rows of a long line before it draws them again.
    this.#screen.write("\n".repeat(rows));
    this.#reader.prompt(true);
  }

  close(): void {
    process.stdin.off("keypress", this.#onKey);
    this.#reader.close();
  }

  readonly #onKey = (text: string | undefined): void => {
    this.#closed ||= text === LEAVE_KEY;
  };

  #take(line: string, listener: PromptListener): void {
    this.#closed ||= LEAVE_WORDS.test(line);
    if (this.#closed) return;
    if (line !== "") {
      addToHistory(line);
      listener.onLine(line);
    }
    this.#screen.write(PROMPT);
  }
}

function complete(line: string, nextWords: NextWords): [string[], string] {
  const typed = line.trimStart().split(/\s+/);
  const begun = typed.pop()!;
  const words = [...nextWords(typed), ...(typed.length === 0 ? ["exit"] : [])];
  const hits = [...new Set(words)].filter((word) => word.toLowerCase().startsWith(begun.toLowerCase()));
  return [hits.length === 1 && !hits[0].endsWith("=") ? [`${hits[0]} `] : hits.sort(), begun];
}
