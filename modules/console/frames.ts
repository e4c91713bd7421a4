/** The console's machine mode, shared by both ends. docs/console.md describes it. */
import { type Crc32, crc32 as scriptCrc32 } from "../hardware/crc32.js";
import { consistsOf, DIGITS, EITHER_CASE, HEX_DIGITS } from "../support/characters.js";
import { asciiJson, hex, toAscii } from "../support/text.js";

export const MAX_LINE_BYTES = 4096;
export const FRAME_START = "@";
export const CLEAR_LINE = "\x15";
const LONGEST_ID = 12;

/** `wait` answers a repeated request that is still running, and `retry` one that came damaged. */
export type ReplyKind = "ok" | "error" | "row" | "progress" | "wait" | "retry";

export interface Frame {
  readonly id: string;
  /** Null if the checksum is wrong. */
  readonly body: string | null;
}

export function encodeFrame(id: string, body: string, crc32: Crc32 = scriptCrc32): string {
  const text = `${FRAME_START}${id} ${body}`;
  return `${text}*${hex(crc32(toAscii(text)), 8)}`;
}

export function encodeReply(id: string, kind: ReplyKind, value: unknown, crc32?: Crc32): string {
  return encodeFrame(id, `${kind} ${asciiJson(value)}`, crc32);
}

/** Null for a line that does not even start like a frame. */
export function decodeFrame(line: string, crc32?: Crc32): Frame | null {
  const id = line.slice(1, Math.max(0, line.indexOf(" ")));
  if (!line.startsWith(FRAME_START) || !consistsOf(id, DIGITS + EITHER_CASE, 1, LONGEST_ID)) return null;
  const body = line.slice(id.length + 2, -9);
  return { id, body: encodeFrame(id, body, crc32) === line ? body : null };
}

export function endsLikeFrame(line: string): boolean {
  return line.at(-9) === "*" && consistsOf(line.slice(-8), HEX_DIGITS);
}
