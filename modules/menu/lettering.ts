/** Fits text to the screen. */
import { BAR_EMPTY, BAR_FULL, CLEAR, COLUMNS } from "../../chips/text-display.js";
import { clamp } from "../support/numbers.js";
import { isPlain } from "../support/text.js";

/** The nearest plain letter for each of U+00C0 to U+017F, and of the Russian alphabet from U+0410. */
const LATIN =
  "AAAAAAACEEEEIIIIDNOOOOOxOUUUUYTsaaaaaaaceeeeiiiidnooooo/ouuuuyty" +
  "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIiIiJjKkkLlLlLlL" +
  "lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs";
const CYRILLIC = "ABVGDEZZIJKLMNOPRSTUFHCCSS'Y'EUAabvgdezzijklmnoprstufhccss'y'eua";

/** Anyone's text in the font's letters, one cell to a character, and never one of the symbols. */
export function plain(text: string): string {
  if (isPlain(text)) return text;
  let shown = "";
  for (const character of text) {
    const code = character.codePointAt(0)!;
    const isAccent = code >= 0x300 && code < 0x370;
    if (code >= 0x20 && code < 0x7f) shown += character;
    else if (!isAccent) shown += LATIN[code - 0xc0] ?? CYRILLIC[code - 0x410] ?? "?";
  }
  return shown;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** "black-stretch" as "Black stretch". */
export function inWords(name: string): string {
  return capitalised(name.replaceAll("-", " "));
}

/** A row with text at both ends. The left gives way. */
export function spread(left: string, right = "", columns = COLUMNS): string {
  const end = right && plain(right).slice(0, columns - 2);
  const room = columns - end.length;
  return (
    plain(left)
      .slice(0, end ? room - 1 : room)
      .padEnd(room) + end
  );
}

export function atRight(text: string): string {
  return text.padStart(COLUMNS, CLEAR);
}

export function centred(text: string): string {
  return CLEAR.repeat(Math.max(0, COLUMNS - text.length) >> 1) + text;
}

export function bar(share: number, columns = COLUMNS): string {
  const full = Math.round(columns * clamp(share, 0, 1));
  return BAR_FULL.repeat(full).padEnd(columns, BAR_EMPTY);
}

/** Full rows, broken between words. */
export function wrap(text: string): string[] {
  const rows: string[] = [];
  for (let rest = plain(text).trim(); rest !== "";) {
    const space = rest.length <= COLUMNS ? rest.length : rest.lastIndexOf(" ", COLUMNS);
    const end = space > 0 ? space : COLUMNS;
    rows.push(rest.slice(0, end).padEnd(COLUMNS));
    rest = rest.slice(end).trimStart();
  }
  return rows;
}
