import { sniffEncoding } from "../files/encoding.js";
import { badLine, type CaptureSource, ENOUGH, headOf, piecesOf, type Verdict } from "./source.js";

export const MAX_LINE_CHARACTERS = 65536;
const PIECE_BYTES = 32768;

/** Visits every line that is not empty. The meaning is all in ASCII, so a legacy code page does no harm. */
export async function forEachLine(
  source: CaptureSource,
  visit: (text: string, line: number) => Verdict,
): Promise<void> {
  const decoder = new TextDecoder(sniffEncoding(await headOf(source, 4)));
  let unfinished = "";
  let afterReturn = false;
  let line = 1;

  const checkLength = (text: string): void => {
    if (text.length > MAX_LINE_CHARACTERS)
      throw badLine(line, `longer than ${MAX_LINE_CHARACTERS} characters`);
  };
  const take = (decoded: string): Verdict => {
    if (decoded === "") return;
    const fresh = afterReturn && decoded[0] === "\n" ? decoded.slice(1) : decoded;
    afterReturn = decoded.endsWith("\r");
    const texts = (unfinished + fresh.replace(/\r\n?/g, "\n")).split("\n");
    unfinished = texts.pop()!;
    for (const text of texts) {
      checkLength(text);
      if (text !== "" && visit(text, line) === ENOUGH) return ENOUGH;
      line++;
    }
    checkLength(unfinished);
  };

  for await (const piece of piecesOf(source, PIECE_BYTES)) {
    if (take(decoder.decode(piece, { stream: true })) === ENOUGH) return;
  }
  take(`${decoder.decode()}\n`);
}

/** Blank, a comment, or what DOS leaves at the end of a file. */
export function isRemark(text: string): boolean {
  const trimmed = text.trim();
  return trimmed === "" || trimmed === "\x1a" || trimmed.startsWith("#");
}
