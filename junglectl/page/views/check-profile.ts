import { profileWarnings } from "../../files/profile-warnings.js";
import { findNodeAtLocation, parseTree } from "jsonc-parser";
import type { JsonObject } from "../../../modules/support/json-reader.js";
import { lineAt } from "../../files/encoding.js";
import { MAX_JSON_BYTES, parseJsonFile } from "../../files/json.js";
import { checkFileSize } from "../../files/size.js";
import { readProfile } from "../../link/profile.js";

export type Verdict =
  | { readonly profile: JsonObject; readonly chip: string; readonly warnings: readonly string[] }
  | { readonly problem: string; readonly line: number };

/** The problem starts with a path such as `inputs[2].name`. A missing field is shown at the object that lacks it. */
function lineOfField(json: string, problem: string): number {
  const path = [...problem.split(":")[0].matchAll(/\[(\d+)\]|[^.[]+/g)].map(([key, index]) =>
    index ? Number(index) : key,
  );
  const tree = parseTree(json)!;
  const holders = path.map((_, depth) => findNodeAtLocation(tree, path.slice(0, depth + 1))).filter(Boolean);
  return lineAt(json, (holders.at(-1) ?? tree).offset);
}

/** The same checks as the set makes, with the line to blame. */
export function checkProfile(text: string): Verdict {
  const bytes = new TextEncoder().encode(text);
  let json: unknown;
  try {
    checkFileSize(bytes.length, MAX_JSON_BYTES);
    json = parseJsonFile(bytes);
    return { profile: json as JsonObject, chip: readProfile(json).chip, warnings: profileWarnings(json) };
  } catch (error) {
    const { message } = error as Error;
    if (json !== undefined) return { problem: message, line: lineOfField(text, message) };
    const [, line = 1, problem] = /^(?:line (\d+): )?(.*)/s.exec(message)!;
    return { problem, line: Number(line) };
  }
}
