/** Teaches a set the remote of a file. It uses nothing of Node. */
import type { RemoteRow } from "../../modules/console/commands/remote.js";
import { RemoteList } from "../../modules/remote/remote-list.js";
import { Document } from "../../modules/settings/document.js";
import { MAX_NAME_BYTES } from "../../modules/support/names.js";
import { wrongUse } from "../../modules/support/refusal.js";
import type { Work } from "../../modules/support/tasks.js";
import { printable } from "../../modules/support/text.js";
import type { CaptureSource } from "../capture/source.js";
import { readFlipperFile } from "../remotes/flipper-file.js";
import { type PlacedKey, placeSignals, type Placing, remarksOnUnplaced } from "../remotes/placing.js";
import { type Client, commandLine } from "./client.js";

/** The file's own name, as far as it fits. */
export function remoteNameOf(path: string): string {
  const stem = printable(path.replace(/^.*[/\\]|\.[^.]*$/gs, "")).replaceAll("_", " ");
  const { read } = new TextEncoder().encodeInto(stem, new Uint8Array(MAX_NAME_BYTES));
  return stem.slice(0, read).trim() || "Imported";
}

export async function readRemoteFile(source: CaptureSource): Promise<Placing> {
  const placing = placeSignals(await readFlipperFile(source));
  if (placing.placed.length > 0) return placing;
  const remarks = remarksOnUnplaced(placing.unplaced.slice(0, 8)).map(printable);
  throw wrongUse(`none of its keys can be used. ${remarks.join(" ")}`);
}

/** Each key is one command, so all are first tried on a copy of the set's list: a refusal then changes nothing. */
export function* teachKeys(client: Client, name: string, keys: readonly PlacedKey[]): Work {
  const copy = new RemoteList(new Document(0));
  for (const row of (yield* client.list<RemoteRow>("remotes")).rows)
    copy.teach(row.remote, { [row.key]: row.code });
  for (const { key, code } of keys) copy.teach(name, { [key]: code });
  for (const { key, code } of keys) yield* client.ask(commandLine(["remote", "set", name, key, code]));
}
