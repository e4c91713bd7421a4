import { existsSync } from "node:fs";
import type { Command } from "commander";
import { type Part, PARTS } from "../../modules/backup/parts.js";
import { pickName } from "../../modules/support/suggest.js";
import { checkWritable, fileError, readFile, writeFile } from "../files/disk.js";
import { MAX_JSON_BYTES, parseJsonFile } from "../files/json.js";
import {
  type Parts,
  partsOf,
  pinsMovedBy,
  type Preview,
  readBackup,
  refuseOtherChip,
  stageRestore,
  TRIED_LEFT_OUT,
  warningsOn,
} from "../link/backup.js";
import { movedPinInWords } from "../link/moved-pins.js";
import { type Output, type Session, withSet } from "../session.js";
import { table } from "../terminal/tables.js";
import { define } from "./define.js";

interface PartOptions {
  readonly only?: Part[];
  readonly dryRun?: boolean;
}

function withParts(command: Command): Command {
  return command.option(
    "--only <parts>",
    `some of ${PARTS.join(",")} (default: all)`,
    (list, earlier: Part[] = []) => [
      ...earlier,
      ...list.split(",").map((name) => pickName("part", name.trim(), PARTS)),
    ],
  );
}

function describe({ changes, skipped }: Preview, warnings: readonly string[]): string {
  const rows = changes.map(({ path, from, to }) => [path, from ?? "-", to ?? "-"]);
  const lines = [
    rows.length > 0 ? table(["Setting", "Now", "In the file"], rows) : "The set already matches the file.",
  ];
  if (skipped.length > 0)
    lines.push(
      table(
        ["Not on this board"],
        skipped.map((path) => [path]),
      ),
    );
  return [...lines, ...warnings.map((text) => `Warning: ${text}`)].join("\n\n");
}

async function restore(session: Session, path: string, parts: Parts, dryRun: boolean): Promise<Output> {
  const { connection } = session;
  try {
    const preview = await connection
      .run(refuseOtherChip(connection.client, parts, "--only channels,user,remote takes the rest"))
      .then(() => connection.run(stageRestore(connection.client, parts)))
      .catch((error: unknown) => Promise.reject(fileError(path, error)));
    const movedPins = await connection.run(pinsMovedBy(connection.client, parts));
    const moves = movedPins.map(movedPinInWords);
    const warnings = [...warningsOn(parts, preview.changes), ...moves.map((move) => `this moves ${move}`)];
    const applies = !dryRun && preview.changes.length > 0;
    if (applies) {
      const details = describe(preview, warnings);
      const rest = Object.keys(parts).filter((part) => part !== "board");
      const advice =
        rest.length > 0
          ? `--only ${rest.join(",")} keeps this set's wiring`
          : "leave board out of --only to keep this set's wiring";
      const refusal = `${path} is of a chassis with other wiring, and would move ${moves.join("; ")}. ${advice}, and --yes takes the file's`;
      if (moves.length === 0) await session.confirm("Restore these?", details);
      else await session.insist("Is this set wired as the file says?", `${details}\n\n${advice}.`, refusal);
      await session.ask("restore commit");
    }
    const json = {
      parts: Object.keys(parts),
      ...preview,
      warnings,
      ...(moves.length > 0 && { movedPins }),
      restored: !dryRun,
    };
    return {
      json,
      text: `${describe(preview, warnings)}\n\n${applies ? "Restored." : "Nothing was changed."}`,
    };
  } finally {
    await session.ask("restore begin").catch(() => {});
  }
}

export function addBackupCommands(program: Command): void {
  withParts(
    define(
      program,
      "backup <file>",
      "save the set's settings as JSON",
      "backup tv.json --port /dev/ttyUSB0",
      "backup geometry.json --only alignment --sim --flash tv.bin",
    ),
  ).action((path: string, { only }: PartOptions, command: Command) => {
    checkWritable(path);
    return withSet(command, async (session) => {
      const { connection } = session;
      if (existsSync(path)) await session.confirm(`Overwrite ${path}?`);
      const tried: Part[] = [];
      const backup = await connection.run(readBackup(connection.client, only, (part) => tried.push(part)));
      writeFile(path, `${JSON.stringify(backup, null, 2)}\n`);
      const parts = PARTS.filter((part) => part in backup);
      const leftOutTried = tried.length > 0 ? tried : undefined;
      const remark = leftOutTried ? ` In ${tried.join(" and ")}, ${TRIED_LEFT_OUT}.` : "";
      return { json: { file: path, parts, leftOutTried }, text: `Saved ${parts.join(", ")}.${remark}` };
    });
  });

  withParts(
    define(
      program,
      "restore <file>",
      "put a backup into the set, all or nothing",
      "restore tv.json --port /dev/ttyUSB0",
      "restore tv.json --only channels --dry-run --sim",
    ),
  )
    .option("--dry-run", "only show what would change")
    .action((path: string, { only, dryRun = false }: PartOptions, command: Command) => {
      const parts = readFile(path, MAX_JSON_BYTES, (bytes) => partsOf(parseJsonFile(bytes), only));
      return withSet(command, (session) => restore(session, path, parts, dryRun));
    });
}
