import { quote } from "../../modules/support/text.js";
import { type AddressBits, sevenBitAddress } from "./address-width.js";
import type { Losses } from "./losses.js";
import { badLine } from "./source.js";
import type { TransferBuilder } from "./transfer-builder.js";

const ADDRESS = /dev ?= ?([\da-f]{2}) ([rw])\b ?(\*?) ?(?:data ?= ?)?/i;
const BYTES = /^(?:[\da-f]{2}(?:\* ?| |$))*/i;
/** What is left of a transfer whose address is garbled or missing. */
const REMAINS = /^dev ?=|data ?= ?[\da-f]{2}[ *][\da-f]{2}|^(?:[\da-f]{2}[ *]){2,}[\da-f]{2}\*?$/i;
const CUT_SHORT = /^(?:[\da-f]|d(?:at?a?)?)$/i;

/** Lines like `Dev=5D W Data=05 40`. A star follows whatever was not acknowledged. */
export class HexLog {
  static readonly format = "sniffer log of bytes";

  readonly #builder: TransferBuilder;
  readonly #losses: Losses;
  readonly #addressBits: AddressBits;
  /** A line that breaks off is excused only if no transfer follows it. */
  #brokenOff: Error | null = null;

  constructor(builder: TransferBuilder, losses: Losses, addressBits: AddressBits = 7) {
    this.#builder = builder;
    this.#losses = losses;
    this.#addressBits = addressBits;
  }

  static recognises(text: string): boolean {
    return ADDRESS.test(text);
  }

  /** False for a remark. */
  read(text: string, line: number): boolean {
    const address = ADDRESS.exec(text);
    if (!address) {
      const isDamaged = REMAINS.test(text);
      if (isDamaged) this.#losses.addDamaged(text.match(/\b[\da-f]{2}\b/gi)?.length ?? 0, line);
      return isDamaged;
    }
    if (this.#brokenOff) throw this.#brokenOff;
    const data = text.slice(address.index + address[0].length);
    const [listed] = BYTES.exec(data)!;
    const bytes = listed.match(/[\da-f]{2}\*?/gi) ?? [];
    const [stranger] = data.slice(listed.length).split(" ");
    if (stranger !== "") {
      this.#brokenOff = badLine(line, `${quote(stranger)} is not a byte like 5D; mend or delete the line`);
      if (!CUT_SHORT.test(data.slice(listed.length))) throw this.#brokenOff;
      this.#losses.strayBytes++;
    }
    const read = address[2].toLowerCase() === "r";
    const printed = parseInt(address[1], 16);
    this.#builder.address(null, sevenBitAddress(printed, read, this.#addressBits, line), read, !address[3]);
    for (const byte of bytes) this.#builder.data(parseInt(byte, 16), !byte.endsWith("*"));
    return true;
  }

  finish(): void {
    this.#builder.close();
  }
}
