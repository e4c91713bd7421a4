import { type Refusal, wrongUse } from "./refusal.js";
import { quote } from "./text.js";

const LONGEST_NAME = 32;

function editDistance(typed: string, name: string): number {
  const row = Uint8Array.from({ length: name.length + 1 }, (_, index) => index);
  for (let line = 1; line <= typed.length; line++) {
    let diagonal = row[0];
    row[0] = line;
    for (let column = 1; column <= name.length; column++) {
      const replaced = diagonal + (typed[line - 1] === name[column - 1] ? 0 : 1);
      diagonal = row[column];
      row[column] = Math.min(replaced, row[column] + 1, row[column - 1] + 1);
    }
  }
  return row[name.length];
}

/** The name that `typed` is probably a slip for. */
export function closestName(typed: string, names: readonly string[]): string | undefined {
  if (typed.length > LONGEST_NAME) return undefined;
  let closest: string | undefined;
  let fewestEdits = typed.length > 4 ? 3 : 2;
  for (const name of names) {
    if (Math.abs(name.length - typed.length) >= fewestEdits) continue;
    const edits = editDistance(typed.toLowerCase(), name.toLowerCase());
    if (edits < fewestEdits) {
      closest = name;
      fewestEdits = edits;
    }
  }
  return closest;
}

export function unknownName(what: string, typed: unknown, names: readonly string[]): Refusal {
  const closest = typeof typed === "string" ? closestName(typed, names) : undefined;
  const hint = closest
    ? `did you mean ${closest}?`
    : names.length
      ? `use ${names.join(", ")}`
      : "there is none";
  return wrongUse(`unknown ${what} ${quote(typed)}; ${hint}`);
}

/** The one of `names` that `typed` spells, in any letter case. */
export function pickName<Name extends string>(what: string, typed: unknown, names: readonly Name[]): Name {
  const lowerCase = typeof typed === "string" ? typed.toLowerCase() : undefined;
  const name = names.find((candidate) => candidate.toLowerCase() === lowerCase);
  if (name === undefined) throw unknownName(what, typed, names);
  return name;
}
