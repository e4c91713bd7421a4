import { isWhole } from "../support/json-reader.js";
import { wholeFromText } from "../support/numbers.js";
import { parseJson } from "../support/parse-json.js";
import { wrongUse } from "../support/refusal.js";
import { pickName } from "../support/suggest.js";
import { quote } from "../support/text.js";

const MAX_WORDS = 16;

/** A command line: words, "quoted words" with JSON's escapes, name=value options, and a last {JSON} argument. */
export class Arguments {
  readonly #words: string[] = [];
  readonly #options = new Map<string, string>();
  #json: string | undefined;

  constructor(line: string) {
    const token = /\s*(?:([a-z][a-z-]*)=)?("[^"\\]*(?:\\.[^"\\]*)*"|[^\s"]+|")/giy;
    for (let match = token.exec(line); match; match = token.exec(line)) {
      const [whole, option, text] = match;
      if (!option && text.startsWith("{")) {
        this.#json = line.slice(token.lastIndex - whole.length);
        return;
      }
      if (text === '"') throw wrongUse("a quotation mark is not closed");
      if (this.#words.length + this.#options.size === MAX_WORDS) throw wrongUse("too many words");
      const word = text.startsWith('"') ? (parseJson(text, "a quoted word") as string) : text;
      if (option) this.#options.set(option.toLowerCase(), word);
      else this.#words.push(word);
    }
  }

  peek(): string | undefined {
    return this.#words[0];
  }

  optionalWord(): string | undefined {
    return this.#words.shift();
  }

  word(what: string): string {
    const word = this.optionalWord();
    if (word === undefined) throw wrongUse(`${what} is missing`);
    return word;
  }

  choice<Name extends string>(what: string, names: readonly Name[]): Name {
    return pickName(what, this.word(`${what} (${names.join(", ")})`), names);
  }

  isOn(): boolean {
    return this.choice("state", ["on", "off"]) === "on";
  }

  whole(what: string, min: number, max: number): number {
    return parseWhole(what, this.word(what), min, max);
  }

  option(name: string): string | undefined {
    const value = this.#options.get(name);
    this.#options.delete(name);
    return value;
  }

  jsonText(what: string): string {
    const json = this.#json;
    if (json === undefined) throw wrongUse(`${what} is missing; give it as JSON on the same line`);
    this.#json = undefined;
    return json;
  }

  /** Refuses whatever has not been taken. Call it before changing anything. */
  end(): void {
    const stray = this.peek() ?? [...this.#options.keys()][0] ?? this.#json;
    if (stray !== undefined) throw wrongUse(`${quote(stray)} is not expected here`);
  }
}

export function parseWhole(what: string, text: string, min: number, max: number): number {
  const value = wholeFromText(text);
  if (!isWhole(value, min, max))
    throw wrongUse(`${what} is a whole number from ${min} to ${max}, not ${quote(text)}`);
  return value;
}
