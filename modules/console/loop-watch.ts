import type { Clock } from "../hardware/ports.js";
import { deepFreeze } from "../support/freeze.js";
import { fromAscii } from "../support/text.js";
import { FRAME_START } from "./frames.js";

const LINES_TO_BE_SURE = 3;
const WITHIN_MS = 1000;
/** Longer than the line takes to carry all that the UART holds. */
const DEAF_MS = 500;
const HEAD_BYTES = 26;
const REPLY_MARKS = deepFreeze([" ok {", " error {", " row {", " progress {", " wait {", " retry {"]);

function looksLikeOutput(line: Uint8Array): boolean {
  const head = fromAscii(line.subarray(0, HEAD_BYTES));
  if (!head.startsWith(FRAME_START)) return head.startsWith("> ") || head.startsWith("error: ");
  const afterId = head.slice(Math.max(0, head.indexOf(" ")));
  return REPLY_MARKS.some((mark) => afterId.startsWith(mark));
}

/** Notices that the console is hearing itself, through a short on the line or a terminal that echoes. */
export class LoopWatch {
  readonly #clock: Clock;
  #lines = 0;
  #firstAtMs = 0;
  #deafUntilMs = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get isDeaf(): boolean {
    return this.#deafUntilMs > 0 && this.#clock.nowMs() < this.#deafUntilMs;
  }

  /** Takes each line that arrives, and returns true for the one that makes it certain. */
  closesOn(line: Uint8Array): boolean {
    if (!looksLikeOutput(line)) return false;
    const nowMs = this.#clock.nowMs();
    if (nowMs - this.#firstAtMs > WITHIN_MS) this.#lines = 0;
    if (this.#lines++ === 0) this.#firstAtMs = nowMs;
    if (this.#lines < LINES_TO_BE_SURE) return false;
    this.#lines = 0;
    this.#deafUntilMs = nowMs + DEAF_MS;
    return true;
  }
}
