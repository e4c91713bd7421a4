/** Value change dumps, as in IEEE 1364. */
import { quote } from "../../modules/support/text.js";
import { forEachLine } from "./lines.js";
import { badLine, type CaptureSource, ENOUGH } from "./source.js";
import { analogNameIn } from "./vcd-analog.js";
import { readVcdHeader, type Variable, type VcdHeader } from "./vcd-header.js";
import type { LevelSink, Waveform } from "./waveform.js";

const SPACE = 0x20;
const LINES_BETWEEN_CHECKS = 4096;

/** An undriven wire is pulled up. An unknown one has no level here, so it keeps its last. */
function levelOf(symbol: string): number | "unknown" | undefined {
  if (symbol === "0") return 0;
  if (symbol === "1" || "zZhH".includes(symbol)) return 1;
  if ("lL".includes(symbol)) return 0;
  return "xXuUwW-".includes(symbol) ? "unknown" : undefined;
}

class ChangeReader {
  readonly #header: VcdHeader;
  readonly #sink: LevelSink;
  readonly #tickMs: number;
  #ticks = -Infinity;
  #timeMs = 0;
  #line = 0;
  #inComment = false;
  /** A vector, real or string value whose identifier code is the next word. */
  #value: string | null = null;

  constructor(header: VcdHeader, sink: LevelSink) {
    this.#header = header;
    this.#sink = sink;
    this.#tickMs = header.tickMs ?? 1;
  }

  read(text: string, line: number): void {
    this.#line = line;
    if (this.#isAnalog(text)) return;
    let start = 0;
    for (let index = 0; index <= text.length; index++) {
      if (index < text.length && text.charCodeAt(index) > SPACE) continue;
      if (index > start) this.#word(text.slice(start, index));
      start = index + 1;
    }
  }

  /** A line that begins with a change is damaged, and passing over it would lose the change. */
  #isAnalog(text: string): boolean {
    const name = analogNameIn(text);
    if (name === undefined) return false;
    const [first, ...rest] = name.split(/\s+/);
    return (
      rest.length === 0 || levelOf(first[0]) === undefined || !this.#header.variables.has(first.slice(1))
    );
  }

  #word(word: string): void {
    if (this.#inComment) this.#inComment = word.toLowerCase() !== "$end";
    else if (this.#value !== null) this.#vector(this.#value, word);
    else if (word[0] === "#") this.#time(word);
    else if (word[0] === "$") this.#command(word);
    else if (levelOf(word[0]) !== undefined) this.#set(this.#variable(word.slice(1), word), 0, word[0]);
    else if (/^(b[01xzhluw-]+|r[-+.\dinfae]+|s.*)$/i.test(word)) this.#value = word;
    else throw badLine(this.#line, `${quote(word)} is neither a time nor a value change`);
  }

  #command(word: string): void {
    this.#inComment = /^\$(comment|vcdclose)$/i.test(word);
    if (!this.#inComment && !/^\$(end|dump(vars|all|on|off))$/i.test(word))
      throw badLine(this.#line, `${quote(word)} cannot follow $enddefinitions`);
  }

  #time(word: string): void {
    const ticks = word.length > 1 ? Number(word.slice(1)) : NaN;
    if (!Number.isFinite(ticks)) throw badLine(this.#line, `${quote(word)} is not a time`);
    if (ticks < this.#ticks)
      throw badLine(
        this.#line,
        `the time ${quote(word)} is earlier than the one before; is the file cut short?`,
      );
    this.#ticks = ticks;
    this.#timeMs = ticks * this.#tickMs;
  }

  #variable(code: string, word: string): Variable {
    const variable = this.#header.variables.get(code);
    if (!variable) throw badLine(this.#line, `${quote(word)} changes a signal that no $var declares`);
    return variable;
  }

  #vector(value: string, code: string): void {
    this.#value = null;
    const variable = this.#variable(code, `${value} ${code}`);
    if (value[0] !== "b" && value[0] !== "B") return;
    // A short value is extended with its first digit, or with zeros if that is a one.
    const digits = value.slice(1).padStart(variable.width, value[1] === "1" ? "0" : value[1]);
    for (let bit = 0; bit < variable.width; bit++) this.#set(variable, bit, digits[digits.length - 1 - bit]);
  }

  #set({ firstChannel, width }: Variable, bit: number, symbol: string): void {
    const level = levelOf(symbol);
    if (typeof level === "number" && bit < width) this.#sink.level(firstChannel + bit, level, this.#timeMs);
  }
}

export async function openVcd(source: CaptureSource, firstLine: number): Promise<Waveform> {
  const header = await readVcdHeader(source, firstLine);
  return {
    channels: header.channels,
    timed: header.tickMs !== null,
    play(sink) {
      const reader = new ChangeReader(header, sink);
      let lines = 0;
      return forEachLine(source, (text, line) => {
        if (line > header.endLine) reader.read(text, line);
        else if (line === header.endLine) reader.read(text.replace(/^.*?\$enddefinitions/is, ""), line);
        if (++lines % LINES_BETWEEN_CHECKS === 0 && sink.done) return ENOUGH;
      });
    },
  };
}
