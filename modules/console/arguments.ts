import { before, consistsOf, EITHER_CASE, firstWord } from "../support/characters.js";
import { isWhole } from "../support/json-reader.js";
import { hasSign, wholeFromText } from "../support/numbers.js";
import { CODE, parseJson } from "../support/parse-json.js";
import { wrongUse } from "../support/refusal.js";
import { pickName } from "../support/suggest.js";
import { quote, toAscii } from "../support/text.js";

const MAX_WORDS = 16;

/** The name, where a bare word opens with "name=". */
function optionName(word: string): string | undefined {
  const name = before(word, "=");
  const isName = name !== word && !name.startsWith("-") && consistsOf(name, `${EITHER_CASE}-`);
  return isName ? name : undefined;
}

/** Just past the mark that closes the quotation opened at `start`. */
function quotationEnd(codes: Uint8Array, start: number): number {
  for (let at = start; (at = codes.indexOf(CODE.quote, at + 1)) >= 0;) {
    let escapesFrom = at;
    while (codes[escapesFrom - 1] === CODE.backslash) escapesFrom--;
    if ((at - escapesFrom) % 2 === 0) return at + 1;
  }
  throw wrongUse("a quotation mark is not closed");
}

/** A command line: words, "quoted words" with JSON's escapes, name=value options, and a last {JSON} argument. */
export class Arguments {
  readonly #words: string[] = [];
  readonly #options = new Map<string, string>();
  #json: string | undefined;

  constructor(line: string) {
    let codes: Uint8Array | undefined;
    for (let rest = line; rest.trimStart() !== "";) {
      const token = rest.trimStart();
      if (token.startsWith("{")) {
        this.#json = rest;
        return;
      }
      let word = firstWord(before(token, '"'));
      let length = word.length;
      const option = optionName(word);
      const value = option ? word.slice(option.length + 1) : word;
      const isQuoted = value === "" && token[length] === '"';
      if (isQuoted) {
        const start = line.length - token.length;
        const end = quotationEnd((codes ??= toAscii(line)), start + length) - start;
        word = token.slice(length, end);
        length = end;
      }
      rest = token.slice(length);
      if (this.#words.length + this.#options.size === MAX_WORDS) throw wrongUse("too many words");
      if (isQuoted) word = parseJson(word, "a quoted word") as string;
      if (option && (isQuoted || value)) this.#options.set(option.toLowerCase(), isQuoted ? word : value);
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
  // "+2" reads as a step, so it must not pass for 2 where no number is negative.
  const value = min >= 0 && hasSign(text) ? NaN : wholeFromText(text);
  if (!isWhole(value, min, max))
    throw wrongUse(`${what} is a whole number from ${min} to ${max}, not ${quote(text)}`);
  return value;
}
