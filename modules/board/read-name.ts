import type { JsonReader } from "../support/json-reader.js";

/** The name of an input or a source, as it is typed at the console. */
export function readName(field: JsonReader): string {
  const name = field.text(8).toLowerCase();
  if (!/^[a-z][a-z0-9-]*$/.test(name)) throw field.error("use letters, digits and hyphens");
  return name;
}
