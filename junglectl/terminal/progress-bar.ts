import type { Progress } from "../../modules/support/progress.js";
import { printable } from "../../modules/support/text.js";
import { megahertz } from "./tables.js";

const BAR_CELLS = 24;
/** The cursor waits on the line below the bar, where even a program that is killed leaves a clean prompt. */
const ERASE_BAR = "\r\x1b[K\x1b[A\x1b[K";

/** A bar on a terminal. Elsewhere only what the owner must act on is written. */
export class ProgressBar {
  #drawn = "";
  readonly #clearAtExit = (): void => this.clear();

  show({ stage, percent, detail, probeKHz, found }: Progress): void {
    const { stderr } = process;
    if (detail) return this.say(detail);
    if (!stderr.isTTY) return;
    const filled = Math.round((Math.min(100, Math.max(0, percent)) / 100) * BAR_CELLS);
    const bar = "█".repeat(filled) + "░".repeat(BAR_CELLS - filled);
    const place = probeKHz ? `  ${megahertz(probeKHz)} MHz, ${found} found` : "";
    const text = printable(`${stage} ${bar} ${String(Math.round(percent)).padStart(3)}%${place}`);
    if (text === this.#drawn) return;
    if (!this.#drawn) process.once("exit", this.#clearAtExit);
    stderr.write(`${this.#drawn && ERASE_BAR}${text.slice(0, (stderr.columns || 80) - 1)}\n`);
    this.#drawn = text;
  }

  say(text: string): void {
    this.clear();
    process.stderr.write(`${printable(text)}\n`);
  }

  clear(): void {
    if (this.#drawn) process.stderr.write(ERASE_BAR);
    process.off("exit", this.#clearAtExit);
    this.#drawn = "";
  }
}
