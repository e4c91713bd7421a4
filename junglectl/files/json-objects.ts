/** Finds the objects in a text of any length: one to a line, or in one list, with comments between them. */
import { wrongUse } from "../../modules/support/refusal.js";
import { parseJsonText } from "./json.js";

const MAX_DEPTH = 16;

export interface JsonItem {
  readonly line: number;
  readonly value: unknown;
}

type Place = "between" | "value" | "string" | "escape" | "slash" | "line comment" | "block comment" | "star";

function parse(text: string, line: number): unknown {
  // With one field nothing can be repeated, and the built-in parser is ten times quicker.
  if (text.indexOf(":") === text.lastIndexOf(":")) {
    try {
      return JSON.parse(text);
    } catch {
      // The other one says why.
    }
  }
  return parseJsonText(text, line);
}

/** Only one item is held at a time. Whatever is not an object or a list ends with its line. */
export function* jsonItemsIn(pieces: Iterable<string>): Generator<JsonItem> {
  let place = "between" as Place;
  let line = 1;
  let previous = "";
  let inList = false;
  let depth = 0;
  let item: { line: number; text: string } | null = null;

  for (const piece of pieces) {
    let from = 0;
    for (let at = 0; at < piece.length; at++) {
      const mark = piece[at];
      const endsLine = mark === "\r" || mark === "\n";
      if (mark === "\r" || (mark === "\n" && previous !== "\r")) line++;
      previous = mark;
      const outside: Place = item ? "value" : "between";
      let endsItem = endsLine && item !== null && (depth === 0 || place === "string");
      if (place === "string") place = mark === '"' ? "value" : mark === "\\" ? "escape" : place;
      else if (place === "escape") place = "string";
      else if (place === "line comment") place = endsLine ? outside : place;
      else if (place === "block comment" || place === "star")
        place = place === "star" && mark === "/" ? outside : mark === "*" ? "star" : "block comment";
      else if (place === "slash") {
        if (mark !== "/" && mark !== "*") throw wrongUse(`line ${line}: not valid JSON: a stray slash`);
        place = mark === "/" ? "line comment" : "block comment";
      } else if (mark === "/") place = "slash";
      else if (!item && mark === "#") place = "line comment";
      else if (!item && mark === (inList ? "]" : "[")) inList = !inList;
      else if (item || (mark !== "," && mark.trim() !== "")) {
        if (!item) [item, from] = [{ line, text: "" }, at];
        place = mark === '"' ? "string" : "value";
        if ((mark === "{" || mark === "[") && ++depth > MAX_DEPTH)
          throw wrongUse(`line ${item.line}: the JSON is nested too deeply`);
        if (mark === "}" || mark === "]") endsItem = --depth <= 0;
        if (depth === 0 && mark === ",") endsItem = true;
      }
      if (!endsItem) continue;
      const text = item!.text + piece.slice(from, mark === "," ? at : at + 1);
      yield { line: item!.line, value: parse(text, item!.line) };
      [item, place, depth] = [null, "between", 0];
    }
    if (item) item.text += piece.slice(from);
  }
  if (item) yield { line: item.line, value: parse(item.text, item.line) };
  if (inList)
    throw wrongUse(`line ${line}: not valid JSON: the list is not closed, so the file may be cut short`);
}
