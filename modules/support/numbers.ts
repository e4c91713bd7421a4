import { consistsOf, DIGITS, HEX_DIGITS } from "./characters.js";

export function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}

/** A whole number as people type one, in decimal or after 0x. Anything else is NaN. */
export function wholeFromText(text: string): number {
  const isHex = text.slice(0, 2).toLowerCase() === "0x";
  const isWritten = isHex
    ? consistsOf(text.slice(2), `${HEX_DIGITS}ABCDEF`)
    : consistsOf(hasSign(text) ? text.slice(1) : text, DIGITS);
  return isWritten ? Number(text) : NaN;
}

export function hasSign(text: string): boolean {
  return text.startsWith("+") || text.startsWith("-");
}
