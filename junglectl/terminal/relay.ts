import { CLEAR_LINE } from "../../modules/console/frames.js";
import { Refusal } from "../../modules/support/refusal.js";
import type { Work } from "../../modules/support/tasks.js";
import { fromAscii, toAscii } from "../../modules/support/text.js";
import type { Client } from "../link/client.js";

const POLL_MS = 5;
/** Ctrl-], as in telnet; Ctrl-C belongs to the set. */
const LEAVE_KEY = 0x1d;
const CANCEL_KEY = 0x03;
const LONGEST_SILENCE_MS = 120_000;
const PROMPT = "\n> ";
/** How the notice begins that the firmware prints as it starts. */
const RESTART = "# Jungle ";

/** Joins the keyboard and the screen to the set until the leave key. */
export function* relayKeys(client: Client, signal?: AbortSignal): Work {
  const { stdin, stdout } = process;
  let leaving = false;
  const onKeys = (keys: Uint8Array): void => {
    leaving ||= keys.includes(LEAVE_KEY);
    if (!leaving) client.wire.send(keys);
  };
  client.borrower = (bytes) => void stdout.write(bytes);
  // A terminal that has hung up fails whatever is asked of it.
  stdin.on("error", () => (leaving = true));
  stdin.setRawMode(true).on("data", onKeys);
  try {
    client.wire.send(toAscii(`${CLEAR_LINE}\r`));
    while (!leaving && !stdin.readableEnded && !signal?.aborted) yield POLL_MS;
  } finally {
    stdin.setRawMode(false).off("data", onKeys).pause();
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
