import { freezeGenerators } from "./freeze.js";
import { wrongUse } from "./refusal.js";
import type { Work } from "./tasks.js";

/** Deep nesting would overflow the device's small stack inside the parser. */
const MAX_DEPTH = 8;
const TOKENS_PER_TURN = 40;

export function parseJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw wrongUse(`${what} is not valid JSON`);
  }
}

/** For JSON from outside, of any length. */
export function* parseJsonInSteps(json: string, what: string): Work<unknown> {
  if (json.split("{", MAX_DEPTH + 2).length + json.split("[", MAX_DEPTH + 2).length - 2 <= MAX_DEPTH) {
    return parseJson(json, what);
  }
  // Strings are matched so that the brackets in them are passed over.
  const token = /"[^"\\]*(?:\\.[^"\\]*)*"|([[{])|([\]}])/g;
  let depth = 0;
  for (let count = 1, match = token.exec(json); match; count++, match = token.exec(json)) {
    depth += match[1] ? 1 : match[2] ? -1 : 0;
    if (depth > MAX_DEPTH) throw wrongUse("the JSON is nested too deeply");
    if (count % TOKENS_PER_TURN === 0) yield 0;
  }
  yield 0;
  return parseJson(json, what);
}

freezeGenerators(parseJsonInSteps);
