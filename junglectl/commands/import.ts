import { createReadStream, statSync } from "node:fs";
import type { Command } from "commander";
import { CaptureInterpreter } from "../../chips/interpret.js";
import type { FieldHz } from "../../chips/signal.js";
import { readProfile } from "../../modules/board/read-profile.js";
import type { JsonObject } from "../../modules/support/json-reader.js";
import { Refusal } from "../../modules/support/refusal.js";
import { pickName } from "../../modules/support/suggest.js";
import { printable } from "../../modules/support/text.js";
import { readCapture } from "../capture/read-capture.js";
import { checkRereadable, fileError } from "../files/disk.js";
import { compareWithSet, importControls } from "../link/import.js";
import { type Output, type Session, withSet } from "../session.js";
import { table } from "../terminal/tables.js";
import { define } from "./define.js";

interface ImportOptions {
  readonly dryRun?: boolean;
  readonly scl?: string;
  readonly sda?: string;
  readonly addressBits?: 7 | 8;
  readonly fieldHz?: FieldHz;
}

async function importCapture(session: Session, path: string, options: ImportOptions): Promise<Output> {
  const { connection } = session;
  const { profile } = await session.ask<{ profile: JsonObject | null }>("board");
  if (!profile)
    throw new Refusal('the set has no board profile to name its chip; use "junglectl board load FILE"');
  const { chip, fields } = readProfile(profile, "flash");
  const interpreter = new CaptureInterpreter(chip, fields);
  const source = { name: path, size: statSync(path).size, chunks: () => createReadStream(path) };
  const {
    format,
    notes: readingNotes,
    reading,
  } = await readCapture(source, (transfer) => interpreter.add(transfer), options)
    .then((read) => ({ ...read, reading: interpreter.finish() }))
    .catch((error: unknown) => Promise.reject(fileError(path, error)));

  const { ignored, contradictions } = reading;
  const notes = [...readingNotes, ...reading.notes];
  const fieldHz = options.fieldHz ?? reading.fieldHz;
  const rows = await connection.run(compareWithSet(connection.client, reading.controls, fieldHz));
  const cells = rows.map(({ name, current, captured, value }) => [
    name,
    current,
    captured,
    value === captured ? "" : `held at the board's limit of ${value}`,
  ]);
  const report = [
    table(["Control", ">Now", ">Captured", ""], cells),
    "",
    `Geometry is for ${fieldHz ? `${fieldHz} Hz` : "both field rates"}.`,
    ...(ignored.length > 0 ? [`Not carried over: ${ignored.join(", ")}.`] : []),
    ...notes.map(printable),
    ...contradictions.map((text) => `Against the register map: ${printable(text)}`),
  ].join("\n");
  if (!options.dryRun) {
    await session.confirm("Store these values?", report);
    await connection.run(importControls(connection.client, chip, rows, fieldHz));
  }
  const controls = Object.fromEntries(rows.map(({ name, value }) => [name, value]));
  const current = Object.fromEntries(rows.map((row) => [row.name, row.current]));
  return {
    json: { controls, current, format, fieldHz, ignored, contradictions, notes, saved: !options.dryRun },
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
