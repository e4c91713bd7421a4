/** Backups over the console. It uses nothing of Node. docs/backup.md describes the file. */
import { chipInfo } from "../../chips/catalogue/processors.js";
import type { Change } from "../../modules/backup/changes.js";
import { type Part, PARTS } from "../../modules/backup/parts.js";
import { PIECE_CHARACTERS } from "../../modules/console/commands/backup.js";
import type { Status } from "../../modules/console/status.js";
import { type JsonObject, JsonReader } from "../../modules/support/json-reader.js";
import { Refusal, wrongUse } from "../../modules/support/refusal.js";
import type { Work } from "../../modules/support/tasks.js";
import { asciiJson } from "../../modules/support/text.js";
import { MAX_PROGRAMMES } from "../../modules/tuning/programmes.js";
import { dangerOf } from "../interpretation/dangers.js";
import { type Client, commandLine } from "./client.js";
import { type MovedPin, movedPins } from "./moved-pins.js";
import { readProfile } from "./profile.js";

const BACKUP_FORMAT = "jungle-backup";
const BACKUP_VERSION = 1;

export type Parts = Partial<Record<Part, unknown>>;

export interface Preview {
  readonly changes: Change[];
  /** What the backup holds and this board has no use for. */
  readonly skipped: string[];
}

export const TRIED_LEFT_OUT = "some values are only being tried, and the backup has the saved ones";

/** `onTried` is called for each part that has values which are only being tried, and so are left out. */
export function* readBackup(
  client: Client,
  parts: readonly Part[] = PARTS,
  onTried?: (part: Part) => void,
): Work<JsonObject> {
  const { version, chip, problem } = yield* client.ask<Status>("status");
  if (chip === null) throw new Error(problem);
  const backup: JsonObject = { format: BACKUP_FORMAT, version: BACKUP_VERSION, firmware: version };
  for (const part of PARTS.filter((name) => parts.includes(name))) {
    const { rows, summary } = yield* client.list<{ text: string }>(
      part === "channels" ? part : `backup ${part}`,
    );
    if (summary.leftOutTried) onTried?.(part);
    backup[part] = part === "channels" ? rows : JSON.parse(rows.map(({ text }) => text).join(""));
  }
  return backup;
}

/** Checks what can be checked without a set, and picks out the parts to restore. */
export function partsOf(backup: unknown, only?: readonly Part[]): Parts {
  const root = new JsonReader(backup);
  if (root.at("format").value !== BACKUP_FORMAT) throw wrongUse("this is not a Jungle backup");
  const version = root.at("version").whole(1, 999);
  if (version > BACKUP_VERSION) throw root.at("version").error(`${version} needs a newer junglectl`);
  root.only(["format", "version", "firmware", ...PARTS]);
  const missing = only?.find((part) => !root.at(part).present);
  if (missing) throw wrongUse(`the backup has no ${missing}`);
  const parts = PARTS.filter((part) => root.at(part).present && (!only || only.includes(part)));
  if (parts.length === 0) throw wrongUse("the backup holds nothing to restore");
  for (const part of parts) {
    if (part === "channels")
      root
        .at(part)
        .list(0, MAX_PROGRAMMES)
        .forEach((channel) => channel.keys());
    else root.at(part).keys();
  }
  return Object.fromEntries(parts.map((part) => [part, root.at(part).value]));
}

/** Another chip's profile would drive the fitted chip by the wrong map, and bring its alignment along. */
export function* refuseOtherChip(client: Client, { board }: Parts, advice: string): Work {
  const { chip } = yield* client.ask<Status>("status");
  const backupChip = board === undefined ? chip : readProfile(board, "backup").chip;
  if (chip === null || backupChip === chip) return;
  throw new Refusal(
    `this is the profile and alignment of an ${backupChip}, and the set has an ${chip}; ${advice}`,
  );
}

/** The pins that a restore would move. A set without a working profile has none to lose. */
export function* pinsMovedBy(client: Client, { board }: Parts): Work<MovedPin[]> {
  if (board === undefined || (yield* client.ask<Status>("status")).chip === null) return [];
  const { profile } = yield* client.ask("board");
  return movedPins(readProfile(profile, "flash"), readProfile(board, "backup"));
}

/** The alignment values that a staged restore would move to a dangerous end. They are the owner's own, so none is refused. */
export function warningsOn({ alignment }: Parts, changes: readonly Change[]): string[] {
  if (alignment === undefined) return [];
  const { controls } = chipInfo((alignment as { chip: string }).chip.trim());
  const warnings = changes.flatMap(({ path, to }) => {
    const [part, section, ...rest] = path.split(".");
    const control = controls.find(({ name }) => name === rest.at(-1));
    const isValue = part === "alignment" && (section === "controls" || section === "geometry");
    return (isValue && control && typeof to === "number" && dangerOf(control, to)) || [];
  });
  return [...new Set(warnings)];
}

/** Hands the parts to the set, which validates them. Nothing changes until `restore commit`. */
export function* stageRestore(client: Client, parts: Parts): Work<Preview> {
  const { channels, ...others } = parts;
  yield* client.ask(commandLine(["restore", "begin", ...Object.keys(parts)]));
  for (const [part, value] of Object.entries(others)) {
    const json = asciiJson(value);
    for (let start = 0; start < json.length; start += PIECE_CHARACTERS) {
      yield* client.ask(commandLine(["restore", "text", part, json.slice(start, start + PIECE_CHARACTERS)]));
    }
  }
  for (const channel of (channels as JsonObject[] | undefined) ?? []) {
    yield* client.ask(commandLine(["restore", "channel", channel]));
  }
  const { rows, summary } = yield* client.list<Change, { skipped: string[] }>("restore check");
  return { changes: rows, skipped: summary.skipped };
}
