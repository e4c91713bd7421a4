import { wrongUse } from "../../modules/support/refusal.js";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** By the byte-order mark, or without one by where ASCII text leaves its zero bytes. */
export function sniffEncoding(head: Uint8Array): Encoding {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  if (head[0] && head[1] === 0 && head[2] && head[3] === 0) return "utf-16le";
  return head[0] === 0 && head[1] && head[2] === 0 && head[3] ? "utf-16be" : "utf-8";
}

export function splitLines(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

/** The number of the line that holds a character, from 1. */
export function lineAt(text: string, offset: number): number {
  return splitLines(text.slice(0, offset)).length;
}

function requireText(text: string): string {
  if (text.includes("\0")) throw wrongUse("this is not a text file in UTF-8 or UTF-16");
  return text;
}

/** As `decodeText` with `legacy` ignored, a piece at a time. The first piece tells the encoding. */
export function* decodePieces(pieces: Iterable<Uint8Array>): Generator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for (const piece of pieces) {
    decoder ??= new TextDecoder(sniffEncoding(piece));
    yield requireText(decoder.decode(piece, { stream: true }));
  }
  if (decoder) yield decoder.decode();
}

/**
 * Text as editors and spreadsheets save it. A legacy code page cannot be told from its bytes: with
 * `legacy` set to "ignore" its letters are replaced, which suits files whose meaning is all in ASCII.
 */
export function decodeText(bytes: Uint8Array, legacy: "ignore" | "refuse"): string {
  const text = new TextDecoder(sniffEncoding(bytes)).decode(bytes);
  requireText(text);
  const unreadableAt = legacy === "refuse" ? text.indexOf("\ufffd") : -1;
  if (unreadableAt >= 0) {
    throw wrongUse(
      `line ${lineAt(text, unreadableAt)}: a letter is in an old code page; save the file as UTF-8`,
    );
  }
  return text.replace(/^\ufeff/, "");
}
