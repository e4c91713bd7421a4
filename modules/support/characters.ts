/**
 * What the firmware has in place of RegExp, whose matcher on XS keeps 44 bytes for each character of a repeat.
 * XS also finds a string's character by walking from its start, so nothing here indexes a string in a loop.
 */
import { isPlain } from "./text.js";

export const DIGITS = "0123456789";
export const HEX_DIGITS = `${DIGITS}abcdef`;
export const LETTERS = "abcdefghijklmnopqrstuvwxyz";
export const EITHER_CASE = `${LETTERS}ABCDEFGHIJKLMNOPQRSTUVWXYZ`;
/** No name or number is longer, so a longer word needs no closer look. */
export const LONGEST_WORD = 64;

/** What `trim` takes for white space, beside the space itself. */
const RARE_SPACES =
  "\t\n\v\f\r\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a" +
  "\u2028\u2029\u202f\u205f\u3000\ufeff";

/** How many characters from the start are in `alphabet`. For short text. */
export function countLeading(text: string, alphabet: string): number {
  let count = 0;
  for (const character of text) {
    if (!alphabet.includes(character)) break;
    count++;
  }
  return count;
}

/** Whether it has from `fewest` to `most` characters, all of them in `alphabet`. */
export function consistsOf(text: string, alphabet: string, fewest = 1, most = LONGEST_WORD): boolean {
  const { length } = text;
  return length >= fewest && length <= most && countLeading(text, alphabet) === length;
}

/** All of it if there is no `stop`. */
export function before(text: string, stop: string): string {
  const end = text.indexOf(stop);
  return end < 0 ? text : text.slice(0, end);
}

/** Up to the first white space. */
export function firstWord(text: string): string {
  let word = before(text, " ");
  if (!isPlain(word)) for (const space of RARE_SPACES) word = before(word, space);
  return word;
}

/** A name without its hyphens and underscores. Each match costs memory, so a long word is left as it is. */
export function runTogether(name: string): string {
  return name.length > LONGEST_WORD ? name : name.replaceAll("-", "").replaceAll("_", "");
}
