/** A key's code as it is stored, backed up and typed: "NEC 4 8", or a pattern. */
import { firstWord } from "../support/characters.js";
import { isWhole } from "../support/json-reader.js";
import { hasSign, wholeFromText } from "../support/numbers.js";
import { wrongUse } from "../support/refusal.js";
import { pickName } from "../support/suggest.js";
import { quote } from "../support/text.js";
import { changesAlike, isPattern, matchesPattern, PATTERN_PREFIX } from "./pattern.js";
import { CODE_LIMITS, type KeyCode, type ProtocolName } from "./protocols.js";

const PANASONIC_VENDOR = 0x2002;
const MOST_WORDS = 5;
/** Joins the two patterns of a key whose unknown protocol has a toggle bit. */
export const EITHER = " or ";

export function codeText({ protocol, address, command, vendor = PANASONIC_VENDOR }: KeyCode): string {
  return `${protocol} ${address} ${command}${vendor === PANASONIC_VENDOR ? "" : ` vendor ${vendor}`}`;
}

/** One frame as it was heard: by its code, or where it has none by its times. */
export type Heard = string | ArrayLike<number>;

/** A frame's `changes`, if they are at hand, make it quicker. */
export function isHeard(stored: unknown, heard: Heard, changes?: readonly number[]): boolean {
  if (typeof heard === "string") return stored === heard;
  if (typeof stored !== "string" || !stored.startsWith(PATTERN_PREFIX)) return false;
  return stored
    .split(EITHER)
    .some((pattern) => (!changes || changesAlike(pattern, changes)) && matchesPattern(pattern, heard));
}

/** Blank text has one, which is empty. */
function firstWords(text: string, count: number): string[] {
  const words: string[] = [];
  let rest = text.trim();
  do {
    const word = firstWord(rest);
    words.push(word);
    rest = rest.slice(word.length).trimStart();
  } while (rest !== "" && words.length < count);
  return words;
}

/** Checks a code as someone has written it, and returns it as it is stored. */
export function parseCodeText(text: string): string {
  const words = firstWords(text, MOST_WORDS + 1);
  if (`${words[0]} ` === PATTERN_PREFIX) {
    const patterns = words.join(" ").split(EITHER);
    if (patterns.length <= 2 && patterns.every(isPattern)) return patterns.join(EITHER);
    throw wrongUse(`${quote(text)} is not a whole pattern; teach the key again`);
  }
  const protocol = pickName("protocol", words[0], Object.keys(CODE_LIMITS) as ProtocolName[]);
  const hasVendor = protocol === "Kaseikyo" && words.length === 5 && words[3] === "vendor";
  if (words.length !== 3 && !hasVendor) {
    throw wrongUse(`a code is a protocol, an address and a command, such as "NEC 4 8", not ${quote(text)}`);
  }
  const whole = (what: string, word: string, max: number): number => {
    if (!hasSign(word) && isWhole(wholeFromText(word), 0, max)) return Number(word);
    throw wrongUse(`the ${what} of ${protocol} is a whole number from 0 to ${max}, not ${quote(word)}`);
  };
  return codeText({
    protocol,
    address: whole("address", words[1], CODE_LIMITS[protocol][0]),
    command: whole("command", words[2], CODE_LIMITS[protocol][1]),
    vendor: hasVendor ? whole("vendor", words[4], 0xffff) : undefined,
  });
}
