import { quote } from "../../modules/support/text.js";
import { MAX_LINE_CHARACTERS } from "./lines.js";
import type { Losses } from "./losses.js";
import { badLine } from "./source.js";
import type { TransferBuilder } from "./transfer-builder.js";

const START = /s[01]{7}[rw][+-]/i;
const ONLY_SYMBOLS = /^[srw01+-]+$/i;
const SOME_BYTE = /[01]{7}[01rw][+-]/i;
/** The sketch may print the clock pulse that sets up a stop or a repeated start as one more bit. */
const WHOLE = /^[01]{7}[rw][+-](?:[01]{8}[+-])*[01]?$/;
const CUT_SHORT = /^([01]{7}[rw][+-](?:[01]{8}[+-])*)[01]{2,8}$/;
const SYMBOLS_PER_BYTE = 9;

/** Lines like `S1011101W+00000101+s`: a start, the address, each byte with its acknowledge, and a stop. */
export class BitLog {
  static readonly format = "sniffer log of bits";

  readonly #builder: TransferBuilder;
  readonly #losses: Losses;
  /** The symbols since the last start; null after a stop. A remark may break into a transfer. */
  #open: string | null = null;
  #openLine = 0;

  constructor(builder: TransferBuilder, losses: Losses) {
    this.#builder = builder;
    this.#losses = losses;
  }

  static recognises(text: string): boolean {
    return START.test(text);
  }

  /** False for a remark. */
  read(text: string, line: number): boolean {
    const startsAt = text.search(START);
    const packed = text.replaceAll(" ", "");
    if (ONLY_SYMBOLS.test(packed) && (/[01].*[s+-]/i.test(packed.slice(0, 40)) || this.#continues(packed))) {
      this.#take(packed, line);
    } else if (startsAt >= 0) {
      // What a board prints as it boots need not end its line.
      const symbols = text.slice(startsAt).replaceAll(" ", "");
      const stranger = /[^srw01+-]/i.exec(symbols);
      if (stranger)
        throw badLine(
          line,
          `${quote(stranger[0])} has no place in the transfer ${quote(text)}; mend or delete the line`,
        );
      this.#take(symbols, line);
    } else if (SOME_BYTE.test(text)) {
      this.#losses.addDamaged(Math.ceil(packed.length / SYMBOLS_PER_BYTE), line);
    } else {
      return false;
    }
    return true;
  }

  finish(): void {
    const whole = CUT_SHORT.exec(this.#open ?? "")?.[1];
    if (whole) {
      this.#open = whole;
      this.#losses.strayBytes++;
    }
    this.#close();
  }

  #continues(symbols: string): boolean {
    return symbols[0] === "S" || (this.#open !== null && !/^[+-]{2}/.test(symbols));
  }

  #take(symbols: string, line: number): void {
    const [rest, ...started] = symbols.toLowerCase().split("s");
    if (this.#open !== null) this.#open += rest;
    else if (rest.length > 1) this.#losses.strayBytes += Math.ceil(rest.length / SYMBOLS_PER_BYTE);
    if ((this.#open?.length ?? 0) > MAX_LINE_CHARACTERS)
      throw badLine(this.#openLine, `the transfer goes on for more than ${MAX_LINE_CHARACTERS} characters`);
    // Letter case may have been lost, so a start is told from a stop by what follows it.
    for (const part of started) {
      this.#close();
      this.#open = part || (symbols.endsWith("S") ? "" : null);
      this.#openLine = line;
    }
  }

  #close(): void {
    const symbols = this.#open;
    this.#open = null;
    if (!symbols || symbols.length === 1) return;
    if (!WHOLE.test(symbols))
      return this.#losses.addDamaged(Math.ceil(symbols.length / SYMBOLS_PER_BYTE), this.#openLine);
    this.#builder.address(null, parseInt(symbols.slice(0, 7), 2), symbols[7] === "r", symbols[8] === "+");
    for (let at = SYMBOLS_PER_BYTE; at + SYMBOLS_PER_BYTE <= symbols.length; at += SYMBOLS_PER_BYTE)
      this.#builder.data(parseInt(symbols.slice(at, at + 8), 2), symbols[at + 8] === "+");
    this.#builder.close();
  }
}
