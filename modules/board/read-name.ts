import { consistsOf, DIGITS, LETTERS } from "../support/characters.js";
import type { JsonReader } from "../support/json-reader.js";

/** The name of an input or a source, as it is typed at the console. */
export function readName(field: JsonReader): string {
  const name = field.text(8).toLowerCase();
  if (!consistsOf(name.charAt(0), LETTERS) || !consistsOf(name, `${LETTERS}${DIGITS}-`))
    throw field.error("use letters, digits and hyphens");
  return name;
}
