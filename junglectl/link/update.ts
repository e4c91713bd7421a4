/** Firmware updates over the console. It uses nothing of Node. docs/update.md describes the steps. */
import { deflateSync } from "fflate";
import { CONSOLE_BAUD, UPDATE_BAUDS } from "../../modules/hardware/baud.js";
import type { Sha256 } from "../../modules/hardware/ports.js";
import type { Report } from "../../modules/support/progress.js";
import { Refusal } from "../../modules/support/refusal.js";
import type { Work } from "../../modules/support/tasks.js";
import type { Identity } from "../../modules/update/identity.js";
import { ImageChecker } from "../../modules/update/image-checker.js";
import type { FirmwareState } from "../../modules/update/updater.js";
import { LineFault } from "../../modules/update/ymodem.js";
import { type Client, commandLine, LinkError } from "./client.js";
import { type SendOptions, YmodemSender } from "./ymodem-sender.js";

/** From the partition table, which is frozen. */
export const SLOT_BYTES = 0x1c0000;
/** More than a slot, so that a copy of the whole flash is recognised for what it is. */
export const MAX_IMAGE_FILE_BYTES = 10 * SLOT_BYTES;

/** Covers a receiver's own patience, a restart, a trial and a roll back. */
const RETURN_MS = 45_000;
const POLL_MS = 100;
const DRAIN_MS = 20;

export interface UpdateOptions extends Pick<SendOptions, "signal"> {
  readonly allowOlder?: boolean;
  readonly maxBaud?: number;
  readonly report?: Report;
}

export interface UpdateResult {
  readonly seconds: number;
  readonly version: string;
  readonly baud: number;
  readonly sentBytes: number;
}

/** The set's own checks, before anything is sent. Without `hash` the SHA-256 is left to the set. */
export function inspectImage(image: Uint8Array, hash: Sha256 | null = null): Identity {
  const checker = new ImageChecker({ slotBytes: SLOT_BYTES, fileBytes: image.length }, hash);
  checker.feed(image);
  return checker.finish();
}

/** Waits for a set that is receiving, restarting or on trial. */
function* settledState(client: Client, report?: Report): Work<FirmwareState> {
  const deadlineMs = client.wire.nowMs() + RETURN_MS;
  while (client.wire.nowMs() < deadlineMs) {
    try {
      const state = yield* client.ask<FirmwareState>("firmware");
      if (!state.onTrial) return state;
      report?.({ stage: "on trial", percent: 100 });
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
    }
    yield POLL_MS;
  }
  throw new LinkError("the set has not come back; unplug it and plug it in again, then look at its log");
}

function* transfer(client: Client, file: Uint8Array, baud: number, { report, signal }: UpdateOptions): Work {
  const { wire } = client;
  const sender = new YmodemSender(wire);
  const stage = `sending at ${baud} baud`;
  client.borrower = (bytes) => sender.receive(bytes);
  try {
    if (baud !== CONSOLE_BAUD) yield* wire.setBaud!(baud);
    yield* sender.send(file, {
      signal,
      onSent: (bytes) => report?.({ stage, percent: (100 * bytes) / file.length }),
    });
  } catch (error) {
    // The set's account is the better one, and it is asked next.
    if (!(error instanceof LineFault || signal?.aborted)) throw error;
  } finally {
    client.borrower = null;
  }
  if (baud === CONSOLE_BAUD) return;
  // A change of rate throws away what has not left yet, which may be a cancel.
  yield DRAIN_MS;
  yield* wire.setBaud!(CONSOLE_BAUD);
}

/** Returns the file that the set now waits for. */
function* requestUpdate(
  client: Client,
  image: Uint8Array,
  deflated: Uint8Array,
  baud: number,
  older?: boolean,
): Work<Uint8Array> {
  const words = ["update", older ? "older" : undefined];
  try {
    yield* client.ask(commandLine(words, { baud, "inflates-to": image.length }));
    return deflated;
  } catch (error) {
    // Busy may mean that it has no memory to inflate with.
    if (!(error instanceof Refusal && error.kind === "busy")) throw error;
    yield* client.ask(commandLine(words, { baud }));
    return image;
  }
}

/** Sends the image at the fastest rate that the line takes, and returns once the new firmware has confirmed itself. */
export function* update(client: Client, image: Uint8Array, options: UpdateOptions = {}): Work<UpdateResult> {
  const { wire } = client;
  const { allowOlder, report, signal, maxBaud = Infinity } = options;
  const deflated = deflateSync(image, { level: 9 });
  const startedAtMs = wire.nowMs();
  const bauds = UPDATE_BAUDS.filter((baud) => baud === CONSOLE_BAUD || (wire.setBaud && baud <= maxBaud));
  for (let attempt = 0; ; attempt++) {
    const baud = bauds[attempt];
    const file = yield* requestUpdate(client, image, deflated, baud, allowOlder);
    yield* transfer(client, file, baud, options);
    const { version, lastUpdate } = yield* settledState(client, report);
    const seconds = Math.round((wire.nowMs() - startedAtMs) / 10) / 100;
    if (lastUpdate?.ok) return { seconds, version, baud, sentBytes: file.length };
    if (!lastUpdate?.lineFault || baud === CONSOLE_BAUD || signal?.aborted) {
      const message = lastUpdate?.message ?? "the set restarted during the update";
      throw new Refusal(`${message}; the set runs version ${version}`);
    }
    report?.({
      stage: "sending",
      percent: 0,
      detail: `${baud} baud does not get through; trying ${bauds[attempt + 1]}`,
    });
  }
}

/** Returns the version that runs afterwards. */
export function* rollBack(client: Client): Work<string> {
  yield* client.ask("rollback");
  // Its console is deaf from a moment after the reply until the restart.
  yield POLL_MS;
  return (yield* settledState(client)).version;
}
