import { type Refusal, wrongUse } from "./refusal.js";
import { quote } from "./text.js";

const LONGEST_NAME = 32;

/** Whether this many insertions, deletions and replacements turn the rest of one text into the rest of the other. */
function isWithin(edits: number, typed: string, name: string, inTyped = 0, inName = 0): boolean {
  while (inTyped < typed.length && typed[inTyped] === name[inName]) {
    inTyped++;
    inName++;
  }
  const surplus = typed.length - inTyped - (name.length - inName);
  if (inTyped === typed.length || inName === name.length) return Math.abs(surplus) <= edits;
  return (
    edits > 0 &&
    ((Math.abs(surplus) < edits && isWithin(edits - 1, typed, name, inTyped + 1, inName + 1)) ||
      (Math.abs(surplus - 1) < edits && isWithin(edits - 1, typed, name, inTyped + 1, inName)) ||
      (Math.abs(surplus + 1) < edits && isWithin(edits - 1, typed, name, inTyped, inName + 1)))
  );
}

/** The name that `typed` is probably a slip for: the first of those that take the fewest edits. */
export function closestName(typed: string, names: readonly string[]): string | undefined {
  if (typed.length > LONGEST_NAME) return undefined;
  const slip = typed.toLowerCase();
  // Two edits leave a third of a word whole, which rules most names out at once.
  const third = Math.floor(slip.length / 3);
  const [head, middle, tail] = [slip.slice(0, third), slip.slice(third, 2 * third), slip.slice(2 * third)];
  let closest: string | undefined;
  let edits = typed.length > 4 ? 2 : 1;
  for (let index = 0; index < names.length; index++) {
    const name = names[index].toLowerCase();
    if (Math.abs(name.length - slip.length) > edits) continue;
    if (!name.includes(head) && !name.includes(middle) && !name.includes(tail)) continue;
    for (; edits >= 0 && isWithin(edits, slip, name); edits--) closest = names[index];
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
  if (names.includes(typed as Name)) return typed as Name;
  const lowerCase = typeof typed === "string" ? typed.toLowerCase() : undefined;
  const name = names.find((candidate) => candidate.toLowerCase() === lowerCase);
  if (name === undefined) throw unknownName(what, typed, names);
  return name;
}
