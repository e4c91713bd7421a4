/** The program's end of the console's machine mode. It uses nothing of Node, and waits by yielding. */
import { CLEAR_LINE, decodeFrame, encodeFrame, MAX_LINE_BYTES } from "../../modules/console/frames.js";
import type { JsonObject } from "../../modules/support/json-reader.js";
import type { Progress, Report } from "../../modules/support/progress.js";
import { Refusal, type RefusalKind, wrongUse } from "../../modules/support/refusal.js";
import type { Work } from "../../modules/support/tasks.js";
import { asciiJson, fromAscii, toAscii } from "../../modules/support/text.js";

const POLL_MS = 5;
/** After this much silence the request goes again; the set knows a repeat and does not run it twice. */
const SILENCE_MS = 1000;
/** A little under the console's rate. */
const LINE_BYTES_PER_MS = 10;
const MAX_SENDS = 5;
const MAX_LISTINGS = 3;
const MAX_REPLY_BYTES = 4 * MAX_LINE_BYTES;

export interface Wire {
  send(bytes: Uint8Array): void;
  nowMs(): number;
  /** Absent where the rate is fixed. It throws a `LineFault` for a rate that the port cannot do. */
  setBaud?(baud: number): Work;
}

export interface Listing<Row, Summary = JsonObject> {
  readonly rows: Row[];
  readonly summary: Summary;
}

/** The link, rather than the set, has failed. */
export class LinkError extends Error {}

interface Pending {
  readonly onRow?: (row: never) => void;
  readonly report?: Report;
  heard: boolean;
  damaged: boolean;
  running: boolean;
  /** The request itself has come back. */
  echoed?: boolean;
  last?: { kind: string; value: JsonObject };
}

/** A command line from words that may hold anything. Undefined words and options are left out. */
export function commandLine(
  words: readonly unknown[],
  options: Readonly<Record<string, unknown>> = {},
): string {
  const spell = (word: unknown): string =>
    typeof word === "object"
      ? asciiJson(word)
      : /^[\w.+-]+$/.test(String(word))
        ? String(word)
        : asciiJson(String(word));
  const named = Object.entries(options).filter(([, value]) => value !== undefined);
  const given = words.filter((word) => word !== undefined);
  return [
    ...given.filter((word) => typeof word !== "object").map(spell),
    ...named.map(([name, value]) => `${name}=${spell(value)}`),
    ...given.filter((word) => typeof word === "object").map(spell),
  ].join(" ");
}

export class Client {
  /** Lines that the set sends unasked. */
  onNotice: (text: string) => void = () => {};
  /** While set, it gets every byte from the set, and no request can be answered. */
  borrower: ((bytes: Uint8Array) => void) | null = null;
  readonly wire: Wire;

  readonly #idPrefix: string;
  readonly #pending = new Map<string, Pending>();
  #requests = 0;
  #partLine = "";
  #isInRomLoader = false;

  /** `idPrefix` must differ from the last program's, or the set could take a request for a repeat. */
  constructor(wire: Wire, idPrefix = "") {
    this.wire = wire;
    this.#idPrefix = idPrefix;
  }

  receive(bytes: Uint8Array): void {
    if (this.borrower) return this.borrower(bytes);
    const lines = (this.#partLine + fromAscii(bytes)).split(/[\r\n]+/);
    this.#partLine = lines.pop()!.slice(-MAX_REPLY_BYTES);
    for (const line of lines) this.#takeLine(line);
  }

  /** Throws the set's refusal as a `Refusal`. */
  *ask<Reply = JsonObject>(line: string, report?: Report): Work<Reply> {
    return (yield* this.#exchange(line, { report })) as Reply;
  }

  /** Passes on each row as it comes. One that is damaged on the way is lost. */
  *stream<Row>(line: string, onRow: (row: Row) => void): Work<JsonObject> {
    return yield* this.#exchange(line, { onRow });
  }

  /** For commands that only read: if a row is lost on the way, it asks again. */
  *list<Row, Summary = JsonObject>(line: string): Work<Listing<Row, Summary>> {
    for (let attempt = 0; attempt < MAX_LISTINGS; attempt++) {
      const rows: Row[] = [];
      const { rows: count = 0, ...summary } = yield* this.stream<Row>(line, (row) => rows.push(row));
      if (count === rows.length) return { rows, summary: summary as Summary };
    }
    throw new LinkError("the serial line keeps losing part of the reply");
  }

  /** Stops what this client has asked for, and nothing that another has. */
  *cancelOwn(): Work {
    for (const id of [...this.#pending.keys()]) yield* this.ask(`cancel ${id}`);
  }

  *#exchange(line: string, listeners: Pick<Pending, "onRow" | "report">): Work<JsonObject> {
    const id = `${this.#idPrefix}${(++this.#requests).toString(36)}`;
    const frame = encodeFrame(id, line);
    if (frame.length > MAX_LINE_BYTES)
      throw wrongUse(`the request is longer than the set's ${MAX_LINE_BYTES} bytes`);
    const pending: Pending = { ...listeners, heard: false, damaged: false, running: false };
    this.#pending.set(id, pending);
    try {
      yield* this.#awaitReply(toAscii(`${CLEAR_LINE}${frame}\n`), pending);
    } finally {
      this.#pending.delete(id);
    }
    const { kind, value } = pending.last!;
    if (kind === "error") throw new Refusal(String(value.message), value.kind as RefusalKind);
    return value;
  }

  *#awaitReply(request: Uint8Array, pending: Pending): Work {
    let sends = 0;
    let resendAtMs = 0;
    while (!pending.last) {
      const nowMs = this.wire.nowMs();
      if (pending.heard) {
        sends = 0;
        resendAtMs = nowMs + SILENCE_MS;
      } else if (pending.damaged || nowMs >= resendAtMs) {
        if (++sends > MAX_SENDS) {
          throw new LinkError(this.#whyUnanswered(pending));
        }
        this.wire.send(request);
        resendAtMs = nowMs + SILENCE_MS + request.length / LINE_BYTES_PER_MS;
      }
      pending.heard = pending.damaged = false;
      yield POLL_MS;
    }
  }

  #whyUnanswered({ damaged, echoed }: Pending): string {
    if (damaged) return "the serial line keeps damaging the request";
    if (this.#isInRomLoader)
      return "the ESP32 is in its ROM loader; release BOOT or whatever holds GPIO0 low, then press EN (reset)";
    return echoed
      ? "the port sends back what it is sent: TX is looped to RX; remove the link, or choose the set's port"
      : "the set does not answer; check the cable, the port and that the ESP32 has power";
  }

  #takeLine(line: string): void {
    if (/^[^{]*(waiting for download|boot:0x)/.test(line)) this.#isInRomLoader = /download/i.test(line);
    // A prompt or boot noise may stand before the frame.
    const frame = decodeFrame(line.slice(Math.max(0, line.search(/@\w+ /))));
    const pending = frame && this.#pending.get(frame.id);
    if (!pending) return this.#takeNotice(line);
    if (frame.body === null) return;
    const space = frame.body.indexOf(" ");
    const kind = frame.body.slice(0, space);
    if (kind === "retry") return void (pending.damaged = true);
    if (!["ok", "error", "row", "progress", "wait"].includes(kind)) return void (pending.echoed = true);
    this.#isInRomLoader = false;
    const value = JSON.parse(frame.body.slice(space + 1)) as JsonObject;
    pending.heard = pending.running = true;
    if (kind === "row") pending.onRow?.(value as never);
    else if (kind === "progress") pending.report?.(value as unknown as Progress);
    else if (kind !== "wait") pending.last = { kind, value };
  }

  #takeNotice(line: string): void {
    // A prompt or noise may stand before it. A reply has a brace first, so a name in one is never taken for news.
    const text = /^[^{]*?# (.*)/.exec(line)?.[1];
    if (text === undefined) return;
    this.onNotice(text);
    if (!text.startsWith("Jungle ")) return;
    // Sending it again would start the work afresh, unasked.
    for (const pending of this.#pending.values()) {
      if (pending.running)
        pending.last ??= { kind: "error", value: { message: 'the set restarted; see "log"' } };
    }
  }
}
