import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";

export const HISTORY_LINES = 500;

function historyPath(): string {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  return join(XDG_STATE_HOME || LOCALAPPDATA || join(homedir(), ".local/state"), "jungle/console-history");
}

/** What was typed in earlier consoles, newest first. */
export function readHistory(): string[] {
  try {
    const lines = readFileSync(historyPath(), "utf8").split(/\r?\n/).filter(Boolean);
    const kept = lines.slice(-HISTORY_LINES);
    if (lines.length > 2 * HISTORY_LINES) writeFileSync(historyPath(), `${kept.join("\n")}\n`);
    return kept.reverse();
  } catch {
    return [];
  }
}

/** Appends, so that a hang-up or a second console loses nothing. */
export function addToHistory(line: string): void {
  try {
    mkdirSync(dirname(historyPath()), { recursive: true });
    appendFileSync(historyPath(), `${line}\n`, { mode: 0o600 });
  } catch {
    // With nowhere to write, the history lasts as long as this console.
  }
}
