import { COLUMNS } from "../../chips/text-display.js";
import { bar, spread } from "./lettering.js";
import type { Entries, Entry, Page } from "./page.js";

/** Puts `rows` at the foot of a screen that has `top` at its head. */
export function withFoot(top: readonly string[], rows: readonly string[], height: number): string[] {
  const screen = top.slice(0, height - rows.length);
  while (screen.length < height - rows.length) screen.push("");
  return screen.concat(rows);
}

export function levelRows<Parts>(parts: Parts, entry: Entry<Parts>): string[] {
  return [spread(entry.label, entry.value?.(parts)), bar(entry.level!(parts))];
}

/** A list that is too long turns a screenful at a time, which sends far fewer cells than scrolling. */
export function pageRows<Parts>(
  parts: Parts,
  page: Page<Parts>,
  entries: Entries<Parts>,
  cursor: number,
  height: number,
): string[] {
  let header = page.header?.(parts).slice(0, height - 2) ?? [];
  if (cursor > 0 && 1 + header.length + Math.min(entries.length, 4) > height) header = [];
  const room = height - 1 - header.length;
  const place = entries.length > room ? `${cursor + 1}/${entries.length}` : "";
  const rows = [spread(page.title.toUpperCase(), place)].concat(header);
  const first = cursor - (cursor % room);
  const end = Math.min(first + room, entries.length);
  for (let index = first; index < end; index++) {
    const entry = entries.at(index)!;
    const text = spread(entry.label, entry.value?.(parts), COLUMNS - 1);
    rows.push((index === cursor ? ">" : " ") + text);
  }
  return rows;
}
