/** A Flipper Zero's .ir file: lines of "field: value", where each name begins a signal. It also runs in a browser. */
import { wrongUse } from "../../modules/support/refusal.js";
import { quote } from "../../modules/support/text.js";
import { forEachLine, isRemark } from "../capture/lines.js";
import { badLine, type CaptureSource } from "../capture/source.js";
import { checkFileSize } from "../files/size.js";
import { FLIPPER_PROTOCOLS } from "./flipper-protocols.js";
import { type Press, pressOf } from "./press.js";

export const MAX_REMOTE_FILE_BYTES = 4_000_000;
const MAX_SIGNALS = 2000;
const MAX_NAME_CHARACTERS = 64;
const FIELDS = ["type", "protocol", "address", "command", "frequency", "duty_cycle", "data"];

export interface Signal {
  readonly name: string;
  readonly line: number;
  /** Or why the set could not obey it. */
  readonly press: Press | string;
}

interface Value {
  readonly text: string;
  readonly line: number;
}

/** One signal's lines. */
class Entry {
  readonly #name: string;
  readonly #line: number;
  readonly #values = new Map<string, Value>();

  constructor(name: string, line: number) {
    this.#name = [...name].slice(0, MAX_NAME_CHARACTERS).join("");
    this.#line = line;
  }

  add(field: string, text: string, line: number): void {
    if (this.#values.has(field))
      throw badLine(line, `${quote(this.#name)} has a second ${field}; is a line with a name missing?`);
    this.#values.set(field, { text, line });
  }

  finish(): Signal {
    const { text, line } = this.#require("type");
    const type = text.toLowerCase();
    if (type !== "raw" && type !== "parsed")
      throw badLine(line, `the type is parsed or raw, not ${quote(text)}`);
    const press = type === "raw" ? pressOf(this.#timingsUs()) : this.#parsed();
    return {
      name: this.#name,
      line: this.#line,
      press: press ?? "it has no frame that the set could know again",
    };
  }

  #require(field: string): Value {
    const value = this.#values.get(field);
    if (!value?.text) throw badLine(value?.line ?? this.#line, `${quote(this.#name)} has no ${field}`);
    return value;
  }

  #timingsUs(): number[] {
    const { text, line } = this.#require("data");
    return text.split(/\s+/).map((word) => {
      if (!/^\d{1,10}$/.test(word)) throw badLine(line, `${quote(word)} is not a length in microseconds`);
      return Number(word);
    });
  }

  /** Always four bytes, so that a line which was cut short cannot pass for a smaller number. */
  #number(field: string): number {
    const { text, line } = this.#require(field);
    if (!/^[\da-f]{2}(\s+[\da-f]{2}){3}$/i.test(text))
      throw badLine(line, `the ${field} is four bytes like "04 00 00 00", not ${quote(text)}`);
    return parseInt(text.split(/\s+/).reverse().join(""), 16);
  }

  #parsed(): Press | string | null {
    const { text: name } = this.#require("protocol");
    const [address, command] = [this.#number("address"), this.#number("command")];
    const protocol = FLIPPER_PROTOCOLS.get(name.toLowerCase());
    if (!protocol) return `the protocol ${quote(name)} is unknown`;
    if (address >= 2 ** protocol.addressBits || command >= 2 ** protocol.commandBits)
      return `its address or command is too large for ${name}`;
    return protocol.press(address, command);
  }
}

export async function readFlipperFile(source: CaptureSource): Promise<Signal[]> {
  checkFileSize(source.size, MAX_REMOTE_FILE_BYTES);
  const signals: Signal[] = [];
  let entry: Entry | undefined;
  await forEachLine(source, (text, line) => {
    if (isRemark(text)) return;
    if (text.includes("\0")) throw badLine(line, "this is binary data, not a Flipper Zero's .ir file");
    const colon = text.indexOf(":");
    const field = text.slice(0, Math.max(colon, 0)).trim().toLowerCase();
    const value = text.slice(colon + 1).trim();
    if (field === "name") {
      if (entry && signals.push(entry.finish()) === MAX_SIGNALS)
        throw badLine(line, `the file has more than ${MAX_SIGNALS} signals`);
      entry = new Entry(value, line);
    } else if (field === "filetype") {
      // A library has the same key of hundreds of remotes.
      if (!/^IR signals file$/i.test(value))
        throw badLine(line, `this is ${quote(value)}, not the "IR signals file" of one remote`);
    } else if (FIELDS.includes(field)) {
      if (!entry) throw badLine(line, `a ${field} stands before the first name`);
      entry.add(field, value, line);
    } else if (entry && field !== "version") {
      throw badLine(line, `${quote(text)} is no part of a signal`);
    }
  });
  if (!entry) throw wrongUse('no line is like "name: Power", so this is not a Flipper Zero\'s .ir file');
  return [...signals, entry.finish()];
}
