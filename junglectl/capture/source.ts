import { type Refusal, wrongUse } from "../../modules/support/refusal.js";

export interface CaptureSource {
  readonly name: string;
  readonly size: number;
  /** Starts from the first byte at every call: a capture is surveyed before it is read. */
  chunks(): AsyncIterable<Uint8Array>;
}

export interface CaptureOptions {
  readonly scl?: string;
  readonly sda?: string;
  readonly addressBits?: 7 | 8;
}

export const MAX_CAPTURE_BYTES = 2 ** 30;

/** What a visitor returns to end a pass early. */
export const ENOUGH = "enough";
export type Verdict = typeof ENOUGH | void;

export function checkSize(bytes: number): void {
  if (bytes > MAX_CAPTURE_BYTES)
    throw wrongUse(`the capture is larger than ${MAX_CAPTURE_BYTES / 2 ** 20} MiB; a few seconds are enough`);
}

export function badLine(line: number, cause: string): Refusal {
  return wrongUse(`line ${line}: ${cause}`);
}

/** The source in pieces of at most `maxBytes`, however it cuts itself. */
export async function* piecesOf(source: CaptureSource, maxBytes: number): AsyncGenerator<Uint8Array> {
  let total = 0;
  for await (const chunk of source.chunks()) {
    total += chunk.length;
    checkSize(total);
    for (let start = 0; start < chunk.length; start += maxBytes)
      yield chunk.subarray(start, start + maxBytes);
  }
}

export async function headOf(source: CaptureSource, bytes: number): Promise<Uint8Array> {
  const head: number[] = [];
  for await (const piece of piecesOf(source, bytes)) {
    if (head.push(...piece) >= bytes) break;
  }
  return Uint8Array.from(head.slice(0, bytes));
}
