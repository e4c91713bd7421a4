import { wrongUse } from "../../modules/support/refusal.js";
import { decodeText } from "./encoding.js";

export const MAX_JSON_BYTES = 256_000;

/** JSON as editors save it. A syntax error names its line. */
export function parseJsonFile(bytes: Uint8Array): unknown {
  const text = decodeText(bytes, "refuse");
  if (text.trim() === "") throw wrongUse("the file is empty");
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /position (\d+)/.exec(message)?.[1];
    const where = position ? `line ${text.slice(0, Number(position)).split(/\r\n?|\n/).length}: ` : "";
    throw wrongUse(
      `${where}not valid JSON: ${message.replace(/ in JSON at position.*/, "").replace(/\s+/g, " ")}`,
    );
  }
}
