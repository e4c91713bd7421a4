import stringWidth from "string-width";

/** A word longer than this, such as a path, is broken rather than given a column of its own width. */
const LONGEST_KEPT_WORD = 24;

/** Undefined in a pipe or a file, unless COLUMNS says. */
export function terminalColumns(): number | undefined {
  const stated = Math.floor(Number(process.env.COLUMNS));
  return process.stdout.columns || (stated > 0 ? stated : process.stdout.isTTY ? 80 : undefined);
}

/** Breaks at spaces, and inside a word only if no line can hold it. Nothing is cut off. */
export function wrap(text: string, columns: number): string[] {
  if (stringWidth(text) <= columns) return [text];
  const lines = [""];
  const append = (piece: string, gap: string): void => {
    const line = lines.at(-1)!;
    if (line !== "" && stringWidth(line + gap + piece) > columns) lines.push(piece);
    else lines[lines.length - 1] = line === "" ? piece : line + gap + piece;
  };
  for (const word of text.split(" ")) {
    if (stringWidth(word) <= columns) append(word, " ");
    else [...word].forEach((letter, index) => append(letter, index === 0 ? " " : ""));
  }
  return lines;
}

/** Even an empty column takes one place. */
function widest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, stringWidth(text)), 1);
}

/** Narrows the widest columns until all fit in `room`. Null if they cannot without breaking ordinary words. */
export function shareOut(columns: readonly (readonly string[])[], room: number): number[] | null {
  const least = columns.map((cells) =>
    Math.min(LONGEST_KEPT_WORD, widest(cells.flatMap((cell) => cell.split(" ")))),
  );
  const widths = columns.map((cells) => Math.min(room, widest(cells)));
  for (let excess = widths.reduce((sum, width) => sum + width, -room); excess > 0; excess--) {
    const spare = widths.map((width, index) => (width > least[index] ? width : 0));
    const most = Math.max(...spare);
    if (most <= 0) return null;
    widths[spare.indexOf(most)]--;
  }
  return widths;
}
