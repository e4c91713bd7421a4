import { createReadStream, statSync } from "node:fs";
import type { Command } from "commander";
import type { JsonObject } from "../../modules/support/json-reader.js";
import { Refusal } from "../../modules/support/refusal.js";
import { pickName } from "../../modules/support/suggest.js";
import { printable } from "../../modules/support/text.js";
import { checkRereadable, fileError } from "../files/disk.js";
import {
  compareWithSet,
  examineCapture,
  importControls,
  type ImportHints,
  limitRemark,
  refuseContradicted,
  remarksOn,
  untakenRemarks,
} from "../link/import.js";
import { readProfile } from "../link/profile.js";
import { type Output, type Session, withSet } from "../session.js";
import { table } from "../terminal/tables.js";
import { define } from "./define.js";

interface ImportOptions extends ImportHints {
  readonly dryRun?: boolean;
  readonly force?: boolean;
}

async function importCapture(session: Session, path: string, options: ImportOptions): Promise<Output> {
  const { connection } = session;
  const { profile } = await session.ask<{ profile: JsonObject | null }>("board");
  if (!profile)
    throw new Refusal('the set has no board profile to name its chip; use "junglectl board load FILE"');
  const board = readProfile(profile, "flash");
  const source = { name: path, size: statSync(path).size, chunks: () => createReadStream(path) };
  const findings = await examineCapture(source, board, options).catch((error: unknown) =>
    Promise.reject(fileError(path, error)),
  );

  const { format, fieldHz, ignored, leftOut, contradictions } = findings;
  const rows = await connection.run(compareWithSet(connection.client, findings.controls, fieldHz));
  const notes = [...findings.notes, ...untakenRemarks(findings, rows)];
  const cells = rows.map((row) => [row.name, row.current, row.captured, limitRemark(row)]);
  const report = [
    table(["Control", ">Now", ">Captured", ""], cells),
    "",
    ...remarksOn({ ...findings, notes }).map(printable),
    ...contradictions.map((text) => `Contradiction: ${printable(text)}`),
  ].join("\n");
  if (!options.dryRun) {
    refuseContradicted(
      contradictions,
      options.force === true,
      "--dry-run shows the values, and --force stores them even so.",
    );
    await session.confirm("Store these values?", report);
    await connection.run(importControls(connection.client, board.chip, rows, fieldHz));
  }
  const controls = Object.fromEntries(rows.map(({ name, value }) => [name, value]));
  const current = Object.fromEntries(rows.map((row) => [row.name, row.current]));
  return {
    json: {
      controls,
      current,
      format,
      fieldHz,
      ignored,
      leftOut,
      contradictions,
      notes,
      saved: !options.dryRun,
    },
    text: `${report}\n\n${options.dryRun ? "Nothing was changed." : "Saved."}`,
  };
}

export function addImportCommand(program: Command): void {
  const oneOf = (what: string, choices: string[]) => (text: string) => Number(pickName(what, text, choices));
  define(
    program,
    "import <file>",
    "take the alignment from a capture of the original controller",
    "import factory.sr --dry-run --sim --chip la76850",
    "import factory.vcd --scl D0 --sda D1 --port /dev/ttyUSB0",
  )
    .option("--dry-run", "only show the values")
    .option("--force", "store the values in spite of contradictions")
    .option("--scl <channel>", "the clock's channel, if it cannot be told")
    .option("--sda <channel>", "the data's channel, if it cannot be told")
    .option(
      "--address-bits <n>",
      "7 or 8, if an export does not show which",
      oneOf("address width", ["7", "8"]),
    )
    .option("--field-hz <rate>", "the field rate during the capture", oneOf("field rate", ["50", "60"]))
    .action((path: string, options: ImportOptions, command: Command) => {
      checkRereadable(path);
      return withSet(command, (session) => importCapture(session, path, options));
    });
}
