/** The numbers, times and flags in Saleae's cells. */
import { quote } from "../../modules/support/text.js";
import { badLine } from "./source.js";

/** Only a lone digit reads differently in the two: 4 is 04H among numbers and 34H in ASCII. */
export type Radix = "numbers" | "ascii";

const ESCAPES = new Map([
  ...Object.entries({ "\\0": 0, "\\a": 7, "\\b": 8, "\\t": 9, "\\n": 10, "\\v": 11, "\\f": 12, "\\r": 13 }),
  ...Object.entries({ "' '": 0x20, comma: 0x2c, "\\\\": 0x5c }),
]);

function numberIn(text: string): number | undefined {
  // "ASCII & Hex" puts the number in brackets after the character.
  const digits = /\((0x[\da-f]+)\)$/i.exec(text)?.[1] ?? (/^0b/i.test(text) ? text.replace(/\s/g, "") : text);
  return /^(0x[\da-f]+|0b[01]+|\d+([.,]0+)?)$/i.test(digits) ? Number(digits.replace(",", ".")) : undefined;
}

function characterIn(text: string): number | undefined {
  if (/^[!-~]$/.test(text)) return text.charCodeAt(0);
  if (/^'\d+'$/.test(text)) return Number(text.slice(1, -1));
  if (/^\\x[\da-f]{2}$/i.test(text)) return parseInt(text.slice(2), 16);
  return ESCAPES.get(text.toLowerCase());
}

export function radixShownBy(text: string): Radix | undefined {
  if (/^\d?$/.test(text)) return undefined;
  return characterIn(text) === undefined ? "numbers" : "ascii";
}

export function byteIn(text: string, radix: Radix, line: number): number {
  // A bare space has been trimmed away.
  const value = radix === "ascii" ? characterIn(text || "' '") : numberIn(text);
  if (value === undefined || value > 0xff) {
    const like = radix === "ascii" ? "in ASCII, as the first rows are" : "like 0x5D or 93";
    throw badLine(line, `${quote(text)} is not a byte ${like}; export in hexadecimal`);
  }
  return value;
}

/** Seconds, or a date and time whose fraction is finer than `Date` keeps. */
export function timeMsIn(text: string, line: number): number {
  const dated = /^(\d{4}-\d\d-\d\d)[t ](\d\d:\d\d:\d\d)([.,]\d+)?(z|[+-]\d\d:\d\d)?$/i.exec(text);
  const seconds = (dated ? (dated[3] ?? "0") : text).replace(",", ".").replace("\u2212", "-");
  const wholeMs = dated ? Date.parse(`${dated[1]}T${dated[2]}${dated[4]?.toUpperCase() ?? "Z"}`) : 0;
  const timeMs = wholeMs + 1000 * (seconds === "" ? NaN : Number(seconds));
  if (!Number.isFinite(timeMs)) throw badLine(line, `${quote(text)} is not a time in seconds`);
  return timeMs;
}

export function flagIn(text: string, yes: RegExp, no: RegExp, expected: string, line: number): boolean {
  if (!yes.test(text) && !no.test(text))
    throw badLine(line, `${quote(text)} stands where ${expected} belongs`);
  return yes.test(text);
}
