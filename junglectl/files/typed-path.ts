import { existsSync } from "node:fs";
import { homedir } from "node:os";

/** A file that is dragged onto a terminal arrives quoted or escaped for a shell. */
export function pathAsTyped(typed: string): string {
  const unquoted = /^(["'])(.*)\1$/.exec(typed)?.[2] ?? typed;
  const spellings = [typed, unquoted, unquoted.replace(/\\(.)/g, "$1")];
  return spellings.map((path) => path.replace(/^~(?=[\\/])/, homedir)).find(existsSync) ?? unquoted;
}
