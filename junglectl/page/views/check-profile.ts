import { readProfile } from "../../../modules/board/read-profile.js";
import type { JsonObject } from "../../../modules/support/json-reader.js";
import { MAX_JSON_BYTES, parseJsonFile } from "../../files/json.js";

export type Verdict =
  | { readonly profile: JsonObject; readonly chip: string }
  | { readonly problem: string; readonly line: number };

/** The line of every key and list item of valid JSON, by the path that a `JsonReader` gives it. */
function linesByPath(json: string): Map<string, number> {
  const lines = new Map<string, number>();
  const open: { path: string; items?: number }[] = [];
  let path = "";
  let line = 1;
  let itemDue = false;
  for (const [token, key] of json.matchAll(/("(?:[^"\\]|\\.)*")(?=\s*:)|"(?:[^"\\]|\\.)*"|[^ \t\r]/g)) {
    const parent = open.at(-1);
    if (token === "\n") {
      line++;
      continue;
    }
    if (key || itemDue) {
      path = key
        ? [parent!.path, JSON.parse(key)].filter(Boolean).join(".")
        : `${parent!.path}[${parent!.items!++}]`;
      lines.set(path, line);
    }
    if (token === "{" || token === "[") open.push({ path, items: token === "[" ? 0 : undefined });
    else if (token === "}" || token === "]") open.pop();
    itemDue = token === "[" || (token === "," && parent?.items !== undefined);
  }
  return lines;
}

/** A field that is missing is shown at the object that lacks it. */
function lineOfField(json: string, problem: string): number {
  const holders = [...linesByPath(json)].filter(
    ([path]) => problem.startsWith(path) && /[:.[]/.test(problem[path.length]),
  );
  return holders.at(-1)?.[1] ?? 1;
}

/** The same checks as the set makes, with the line to blame. */
export function checkProfile(text: string): Verdict {
  const bytes = new TextEncoder().encode(text);
  if (bytes.length > MAX_JSON_BYTES)
    return { problem: `it is larger than the limit of ${MAX_JSON_BYTES} bytes`, line: 1 };
  let json: unknown;
  try {
    json = parseJsonFile(bytes);
    return { profile: json as JsonObject, chip: readProfile(json).chip };
  } catch (error) {
    const { message } = error as Error;
    if (json !== undefined) return { problem: message, line: lineOfField(text, message) };
    const [, line = 1, problem] = /^(?:line (\d+): )?(.*)/s.exec(message)!;
    return { problem, line: Number(line) };
  }
}
