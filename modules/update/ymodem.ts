/** What both ends of a YMODEM transfer share. */
import { deepFreeze } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";

export const CONTROL = deepFreeze({
  shortBlock: 0x01,
  longBlock: 0x02,
  end: 0x04,
  ack: 0x06,
  nak: 0x15,
  cancel: 0x18,
  /** "C": asks for a header, or for the first block, with CRCs. */
  invite: 0x43,
});

export const SHORT_BLOCK_BYTES = 128;
export const LONG_BLOCK_BYTES = 1024;
/** A kind, a number and its complement go before the data, and two bytes of CRC after it. */
export const BLOCK_LEAD_BYTES = 3;
export const BLOCK_FRAME_BYTES = 5;

/** Two in a row cancel; more make up for any that are lost. */
export function cancelSequence(): Uint8Array {
  return new Uint8Array(5).fill(CONTROL.cancel);
}

/** The line is to blame, so a slower one may do. */
export class LineFault extends Refusal {}

export interface FileSink {
  /** Null if the sender does not give the length. */
  begin(fileBytes: number | null): void;
  write(bytes: Uint8Array): Work;
  end(): void;
}
