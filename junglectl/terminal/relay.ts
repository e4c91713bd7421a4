import { CLEAR_LINE } from "../../modules/console/frames.js";
import { Refusal } from "../../modules/support/refusal.js";
import type { Work } from "../../modules/support/tasks.js";
import { fromAscii } from "../../modules/support/text.js";
import type { Client } from "../link/client.js";
import { LinePrompt, type NextWords } from "./line-prompt.js";
import { SetOutput } from "./set-output.js";

const POLL_MS = 5;
const QUIET_MS = 100;
const LONGEST_LEAVING_MS = 2000;
const CANCEL_KEY = 0x03;
const LONGEST_SILENCE_MS = 120_000;
const PROMPT = "\n> ";
/** How the notice begins that the firmware prints as it starts. */
const RESTART = "# Jungle ";

/** Joins the keyboard and the screen to the set until its user leaves. */
export function* relayKeys(client: Client, signal?: AbortSignal, nextWords: NextWords = () => []): Work {
  const output = new SetOutput();
  let heardAtMs = client.wire.nowMs();
  const prompt = new LinePrompt(
    {
      onLine(line) {
        output.expectEcho(line);
        client.wire.send(Buffer.from(`${CLEAR_LINE}${line}\r`));
      },
      onCancel: () => client.wire.send(Uint8Array.of(CANCEL_KEY)),
    },
    nextWords,
  );
  client.borrower = (bytes) => {
    heardAtMs = client.wire.nowMs();
    prompt.print(output.take(bytes));
  };
  try {
    while (!prompt.closed && !signal?.aborted) {
      if (client.wire.nowMs() - heardAtMs > QUIET_MS) output.fallQuiet();
      yield POLL_MS;
    }
    // Lines that were pasted ahead of "exit" may still be on their way.
    const leftAtMs = (heardAtMs = client.wire.nowMs());
    while (client.wire.nowMs() < Math.min(heardAtMs + 2 * QUIET_MS, leftAtMs + LONGEST_LEAVING_MS))
      yield POLL_MS;
  } finally {
    prompt.close();
    client.borrower = null;
  }
}

/** Types one line, and shows what the set prints up to its next prompt. Returns false for an error. */
export function* relayLine(client: Client, line: string): Work<boolean> {
  let printed = "";
  let refused = false;
  let finished = false;
  let heardAtMs = client.wire.nowMs();
  client.borrower = (bytes) => {
    process.stdout.write(bytes);
    heardAtMs = client.wire.nowMs();
    printed = printed.slice(-RESTART.length) + fromAscii(bytes);
    refused ||= printed.includes("\nerror: ") || printed.includes(`\n${RESTART}`);
    finished ||= printed.includes(PROMPT) || printed.includes(`\n${RESTART}`);
  };
  try {
    client.wire.send(Buffer.from(`${CLEAR_LINE}${line}\r`));
    while (!finished && client.wire.nowMs() - heardAtMs < LONGEST_SILENCE_MS) yield POLL_MS;
    if (finished) return !refused;
    client.wire.send(Uint8Array.of(CANCEL_KEY));
    throw new Refusal(
      "the set has been silent for two minutes; a command that asks questions needs a terminal",
    );
  } finally {
    client.borrower = null;
  }
}
