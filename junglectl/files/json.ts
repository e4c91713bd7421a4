import { getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { wrongUse } from "../../modules/support/refusal.js";
import { quote } from "../../modules/support/text.js";
import { decodeText, lineAt } from "./encoding.js";

export const MAX_JSON_BYTES = 256_000;

/** What a word processor or a web page leaves in text that is copied from it. */
const STRAY_MARKS: readonly (readonly [RegExp, string])[] = [
  [/^[“”„‘’«»]/, 'a curly quotation mark; JSON takes only the straight one, "'],
  [/^'/, 'a single quotation mark; JSON takes only the double one, "'],
  [/^(```|~~~)/, "a Markdown fence; delete that line, and the one that closes it"],
  [/^[\u00a0\u2000-\u200b\u202f\u3000]/, "an invisible character from a web page; type the spaces again"],
  [/^[–—−]/, "a dash where a minus sign belongs"],
  [/^0x[\da-f]/i, "a number in hexadecimal; put it in quotation marks, or write it in decimal"],
];

function causeOf(text: string, { error, offset, length }: ParseError): string {
  // The scanner stops in the middle of "0x60".
  const rest = text.slice(/^x/i.test(text[offset] ?? "") ? offset - 1 : offset, offset + 8);
  const plain = printParseErrorCode(error).replace(/\B[A-Z]/g, " $&");
  const symbol = plain === "Invalid Symbol" ? ` ${quote(text.slice(offset, offset + length))}` : "";
  return STRAY_MARKS.find(([mark]) => mark.test(rest))?.[1] ?? plain.toLowerCase() + symbol;
}

/** JSON's own rule is that the later one wins, which would drop the earlier without a word. */
function repeatedKey({ type, children = [] }: Node): [first: Node, again: Node] | undefined {
  const seen = new Map<string, Node>();
  for (const child of children) {
    if (type === "object") {
      const [key] = child.children!;
      const name = (key.value as string).toLowerCase();
      if (seen.has(name)) return [seen.get(name)!, key];
      seen.set(name, key);
    }
    const within = repeatedKey(child);
    if (within) return within;
  }
  return undefined;
}

/** JSON as people write it, comments and trailing commas too. An error names its line, counted from `firstLine`. */
export function parseJsonText(text: string, firstLine = 1): unknown {
  const line = ({ offset }: { offset: number }): string => `line ${firstLine - 1 + lineAt(text, offset)}`;
  const errors: ParseError[] = [];
  try {
    const tree = parseTree(text, errors, { allowTrailingComma: true });
    if (!tree || errors.length > 0)
      throw wrongUse(`${line(errors[0])}: not valid JSON: ${causeOf(text, errors[0])}`);
    const [first, again] = repeatedKey(tree) ?? [];
    if (again)
      throw wrongUse(
        `${line(again)}: ${quote(again.value)} stands twice, first on ${line(first!)}; join the two`,
      );
    return structuredClone(getNodeValue(tree));
  } catch (error) {
    throw error instanceof RangeError ? wrongUse("the JSON is nested too deeply") : error;
  }
}

/** In any encoding that an editor saves. */
export function parseJsonFile(bytes: Uint8Array): unknown {
  const text = decodeText(bytes, "refuse");
  if (text.trim() === "") throw wrongUse("the file is empty");
  return parseJsonText(text);
}
