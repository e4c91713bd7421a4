import { wrongUse } from "../../modules/support/refusal.js";
import { quote } from "../../modules/support/text.js";
import { forEachLine } from "./lines.js";
import { badLine, type CaptureSource, ENOUGH } from "./source.js";
import { analogNameIn } from "./vcd-analog.js";

/** A vector is one channel a bit, lowest first. A variable that is no logic signal has none. */
export interface Variable {
  readonly firstChannel: number;
  readonly width: number;
}

const MS_PER_UNIT: Record<string, number> = { s: 1e3, ms: 1, us: 1e-3, ns: 1e-6, ps: 1e-9, fs: 1e-12 };
const MAX_VECTOR_BITS = 64;
const MAX_NAMES = 20000;
const MAX_HEADER_CHARACTERS = 2 ** 21;

export function startsVcd(text: string): boolean {
  return /^\s*\$(date|version|comment|timescale|scope|var)(\s|$)/i.test(text);
}

export class VcdHeader {
  readonly channels: string[][] = [];
  /** By identifier code. */
  readonly variables = new Map<string, Variable>();
  tickMs: number | null = null;
  /** Where `$enddefinitions` stands. */
  endLine = 0;

  readonly #scopes: string[] = [];
  #names = 0;

  declare([keyword, ...words]: readonly string[], line: number): void {
    switch (keyword.toLowerCase()) {
      case "$timescale":
        return this.#timescale(words.join(""), line);
      case "$scope":
        return void this.#scopes.push(words.at(-1) ?? "");
      case "$upscope":
        return void this.#scopes.pop();
      case "$var":
        return this.#variable(words, line);
    }
  }

  #timescale(text: string, line: number): void {
    const match = /^(\d{1,12}(?:[.,]\d+)?)([munpf]?s)$/.exec(text.toLowerCase().replace(/[µμ]/, "u"));
    const count = Number(match?.[1].replace(",", "."));
    if (!match || count === 0) throw badLine(line, `the timescale ${quote(text)} is not like "1 us"`);
    this.tickMs = count * MS_PER_UNIT[match[2]];
  }

  #variable([type, size, code, ...words]: readonly string[], line: number): void {
    if (words.length === 0 || !/^\d+$/.test(size))
      throw badLine(line, "$var needs a type, a width, a code and a name");
    const logic = !/real|string|event/i.test(type) && Number(size) <= MAX_VECTOR_BITS;
    const variable = this.variables.get(code) ?? {
      firstChannel: this.channels.length,
      width: logic ? Number(size) : 0,
    };
    this.variables.set(code, variable);
    this.#names += Math.max(1, variable.width);
    if (this.#names > MAX_NAMES) throw badLine(line, `more than ${MAX_NAMES} signals; export only the bus`);

    const reference = words.join(" ");
    const range = /\[(\d+):(\d+)\]$/.exec(reference);
    const name = reference.slice(0, range?.index).trim();
    const [left, right] = range ? [Number(range[1]), Number(range[2])] : [variable.width - 1, 0];
    for (let bit = 0; bit < variable.width; bit++) {
      const bitName = variable.width === 1 ? name : `${name}[${left < right ? right - bit : right + bit}]`;
      const aliases = (this.channels[variable.firstChannel + bit] ??= []);
      aliases.push(bitName, `${this.#scopes.at(-1) ?? ""}.${bitName}`);
    }
  }
}

export async function readVcdHeader(source: CaptureSource, firstLine: number): Promise<VcdHeader> {
  const header = new VcdHeader();
  let command: string[] = [];
  let characters = 0;
  await forEachLine(source, (text, line) => {
    // sigrok-cli prints the sample rate amid what it converts.
    if (line < firstLine || /^META /i.test(text)) return;
    if (command.length === 0 && analogNameIn(text) !== undefined) return;
    characters += text.length;
    if (characters > MAX_HEADER_CHARACTERS)
      throw badLine(line, "the definitions go on too long; is an $end missing?");
    for (const word of text.match(/\S+/g) ?? []) {
      if (command.length === 0 && word[0] !== "$")
        throw badLine(line, `${quote(word)} stands before $enddefinitions, where a $ command belongs`);
      const keyword = word.toLowerCase();
      if (command.length === 0 && keyword === "$enddefinitions") {
        header.endLine = line;
        return ENOUGH;
      }
      if (keyword !== "$end") command.push(word);
      else if (command.length > 0) {
        header.declare(command, line);
        command = [];
      }
    }
  });
  if (header.endLine === 0) throw wrongUse("the VCD file ends before $enddefinitions");
  return header;
}
