import { deepFreeze, freezeGenerators } from "./freeze.js";
import { wrongUse } from "./refusal.js";
import type { Work } from "./tasks.js";
import { toAscii } from "./text.js";

/** Deep nesting would overflow the device's small stack inside the parser. */
const MAX_DEPTH = 8;
/** A value takes up to 50 bytes of the heap for two or three characters. No profile or backup comes near this. */
const MAX_VALUES = 800;
const CHARACTERS_PER_TURN = 128;

export const CODE = deepFreeze({
  quote: 0x22,
  comma: 0x2c,
  colon: 0x3a,
  openList: 0x5b,
  backslash: 0x5c,
  closeList: 0x5d,
});
/** All that parts a brace from a square bracket. */
const BRACE_BIT = 0x20;

export function parseJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw wrongUse(`${what} is not valid JSON`);
  }
}

/** Refuses what is too deep or too large to parse, and hands each field name to `onName`, as it is written. */
export function* checkJson(json: string, onName?: (name: string) => void): Work {
  const { quote, comma, colon, openList, backslash, closeList } = CODE;
  let depth = 0;
  let values = 0;
  let inString = false;
  let at = 0;
  let openedAt = 0;
  let closedAt = 0;
  for (let start = 0, { length } = json; start < length; start += CHARACTERS_PER_TURN) {
    const codes = toAscii(json.slice(start, start + CHARACTERS_PER_TURN));
    for (; at < codes.length; at++) {
      const code = codes[at];
      if (code === quote) {
        inString = !inString;
        if (inString) openedAt = start + at;
        else closedAt = start + at;
      } else if (inString) at += code === backslash ? 1 : 0;
      else if (code === colon) onName?.(json.slice(openedAt + 1, closedAt));
      else if (code === comma) values++;
      else if ((code & ~BRACE_BIT) === closeList) depth--;
      else if ((code & ~BRACE_BIT) === openList) {
        values++;
        if (++depth > MAX_DEPTH) throw wrongUse("the JSON is nested too deeply");
      }
    }
    // An escape can reach into the next piece.
    at -= codes.length;
    if (values > MAX_VALUES) throw wrongUse(`the JSON holds more than ${MAX_VALUES} values`);
    yield 0;
  }
}

/** For JSON from outside, of any length. */
export function* parseJsonInSteps(json: string, what: string): Work<unknown> {
  const openings = (bracket: string): number => json.split(bracket, MAX_DEPTH + 2).length - 1;
  if (json.length > MAX_VALUES || openings("{") + openings("[") > MAX_DEPTH) yield* checkJson(json);
  return parseJson(json, what);
}

freezeGenerators(checkJson, parseJsonInSteps);
