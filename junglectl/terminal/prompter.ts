import { createInterface } from "node:readline";
import { printable } from "../../modules/support/text.js";

/** Reads answers from standard input. Lines that were piped in ahead of their question are kept. */
export class Prompter {
  readonly #reader = createInterface({ input: process.stdin, output: process.stderr });
  readonly #lines = this.#reader[Symbol.asyncIterator]();

  /** Null at the end of the input, or on Ctrl-C. */
  async ask(question: string): Promise<string | null> {
    const prompt = `${printable(question)} `;
    if (process.stdin.isTTY) {
      this.#reader.setPrompt(prompt);
      this.#reader.prompt();
    } else {
      process.stderr.write(`${prompt}\n`);
    }
    const line = await this.#lines.next();
    if (line.done && process.stdin.isTTY) process.stderr.write("\n");
    return line.done ? null : line.value.trim();
  }

  close(): void {
    this.#reader.close();
  }
}

/** Anything but a yes is a no. */
export async function askYesOrNo(question: string): Promise<boolean> {
  const prompter = new Prompter();
  const answer = await prompter.ask(`${question} [y/N]`).finally(() => prompter.close());
  return /^y(es)?$/i.test(answer ?? "");
}
