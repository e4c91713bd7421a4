/** The names that an owner gives: to programmes, presets and remotes. */
import { wrongUse } from "./refusal.js";
import { printable, quote, toUtf8 } from "./text.js";

export const MAX_NAME_BYTES = 20;

export function encodeName(name: string): Uint8Array {
  const bytes = toUtf8(name);
  if (!bytes || printable(name) !== name) throw wrongUse(`the name ${quote(name)} holds a control character`);
  if (bytes.length === 0 || bytes.length > MAX_NAME_BYTES) {
    throw wrongUse(
      `a name takes 1 to ${MAX_NAME_BYTES} bytes of UTF-8, and ${quote(name)} takes ${bytes.length}`,
    );
  }
  return bytes;
}
