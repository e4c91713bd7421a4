import { getNodeValue, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { wrongUse } from "../../modules/support/refusal.js";
import { decodeText, lineAt } from "./encoding.js";

export const MAX_JSON_BYTES = 256_000;

/** JSON as editors save it and people write it, comments and trailing commas too. A syntax error names its line. */
export function parseJsonFile(bytes: Uint8Array): unknown {
  const text = decodeText(bytes, "refuse");
  if (text.trim() === "") throw wrongUse("the file is empty");
  const errors: ParseError[] = [];
  try {
    const tree = parseTree(text, errors, { allowTrailingComma: true });
    if (tree && errors.length === 0) return structuredClone(getNodeValue(tree));
  } catch (error) {
    throw error instanceof RangeError ? wrongUse("the JSON is nested too deeply") : error;
  }
  const [{ offset, error }] = errors;
  const cause = printParseErrorCode(error).replace(/\B[A-Z]/g, " $&");
  throw wrongUse(`line ${lineAt(text, offset)}: not valid JSON: ${cause.toLowerCase()}`);
}
