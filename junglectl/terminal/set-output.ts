const PROMPTS = /^(> )+/;
const MAX_AWAITED_ECHOES = 256;

/** Turns what the set prints into lines, less its prompts and its echo, which the terminal has already shown. */
export class SetOutput {
  readonly #decoder = new TextDecoder();
  readonly #echoes: string[] = [];
  #partLine = "";

  expectEcho(line: string): void {
    if (this.#echoes.push(line) > MAX_AWAITED_ECHOES) this.#echoes.shift();
  }

  take(bytes: Uint8Array): string[] {
    const lines = (this.#partLine + this.#decoder.decode(bytes, { stream: true })).split("\n");
    this.#partLine = lines.pop()!;
    return lines.flatMap((line) => this.#worthShowing(line.replace(/\r+$/, "").split("\r").at(-1)!));
  }

  /** Only silence after it tells a prompt from a menu's cursor at the start of a line. */
  fallQuiet(): void {
    if (/^(\r?> )+$/.test(this.#partLine)) this.#partLine = "";
  }

  #worthShowing(line: string): string[] {
    const bare = line.replace(PROMPTS, "");
    // A busy set drops its echo, so earlier ones may never come.
    const echo = this.#echoes.indexOf(bare);
    this.#echoes.splice(0, echo + 1);
    if (echo >= 0 || (bare === "" && line !== "")) return [];
    return [bare.startsWith("# ") ? bare : line];
  }
}
