import type { Command } from "commander";
import type { JsonObject } from "../../modules/support/json-reader.js";
import { Refusal } from "../../modules/support/refusal.js";
import { pickName } from "../../modules/support/suggest.js";
import { printable } from "../../modules/support/text.js";
import { checkRereadable, streamFile } from "../files/disk.js";
import {
  type CaptureFindings,
  compareWithSet,
  examineAlone,
  examineCapture,
  identifyCapture,
  importControls,
  type ImportHints,
  limitRemark,
  refuseContradicted,
  remarksOn,
  untakenRemarks,
} from "../link/import.js";
import { readProfile } from "../link/profile.js";
import { type GlobalOptions, namesSet, type Output, print, type Session, withSet } from "../session.js";
import { table } from "../terminal/tables.js";
import { define } from "./define.js";

interface ImportOptions extends ImportHints {
  readonly dryRun?: boolean;
  readonly force?: boolean;
}

function reportOn(findings: CaptureFindings, values: string): string {
  return [
    ...(Object.keys(findings.controls).length > 0 ? [values, ""] : []),
    ...remarksOn(findings).map(printable),
    ...findings.contradictions.map((text) => `Contradiction: ${printable(text)}`),
  ].join("\n");
}

function outputOf(findings: CaptureFindings, current: object, report: string, saved: boolean): Output {
  const { controls, format, fieldHz, ignored, leftOut = [], contradictions, notes, bestChip } = findings;
  return {
    json: { controls, current, format, fieldHz, ignored, leftOut, contradictions, notes, saved, bestChip },
    text: `${report}\n\n${saved ? "Saved." : "Nothing was changed."}`,
  };
}

/** For an owner who has no set yet, or no profile in it. */
async function showAlone(path: string, options: ImportOptions): Promise<Output> {
  const findings = await streamFile(path, (source) => examineAlone(source, options));
  const values = table(["Control", ">Captured"], Object.entries(findings.controls));
  return outputOf(findings, {}, reportOn(findings, values), false);
}

/** Nothing can be stored, but the owner still learns which chip the capture is of. */
async function refuseNamingChip(
  path: string,
  options: ImportOptions,
  { message, kind }: Refusal,
): Promise<never> {
  const { sentence } = await streamFile(path, (source) => identifyCapture(source, options));
  throw new Refusal(`${message}. ${sentence} --dry-run shows the values.`, kind);
}

async function importCapture(session: Session, path: string, options: ImportOptions): Promise<Output> {
  const { connection } = session;
  const { profile } = await session.ask<{ profile: JsonObject | null }>("board");
  if (!profile) {
    if (options.dryRun) return showAlone(path, options);
    const refusal = new Refusal(
      'the set has no board profile to name its chip; use "junglectl board load FILE"',
    );
    return refuseNamingChip(path, options, refusal);
  }
  const board = readProfile(profile, "flash");
  const findings = await streamFile(path, (source) => examineCapture(source, board, options));

  const { fieldHz, contradictions } = findings;
  const rows = await connection.run(compareWithSet(connection.client, findings.controls, fieldHz));
  const notes = [...findings.notes, ...untakenRemarks(findings, rows)];
  const cells = rows.map((row) => [row.name, row.current, row.captured, limitRemark(row)]);
  const report = reportOn({ ...findings, notes }, table(["Control", ">Now", ">Captured", ""], cells));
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
  return outputOf({ ...findings, controls, notes }, current, report, !options.dryRun);
}

async function runImport(path: string, options: ImportOptions, command: Command): Promise<void> {
  checkRereadable(path);
  const isAlone = !namesSet(command.optsWithGlobals<GlobalOptions>());
  if (isAlone && options.dryRun) return print(command, await showAlone(path, options));
  let reachedSet = false;
  await withSet(command, (session) => {
    reachedSet = true;
    return importCapture(session, path, options);
  }).catch((error: unknown) => {
    if (!isAlone || reachedSet || !(error instanceof Refusal)) throw error;
    return refuseNamingChip(path, options, error);
  });
}

export function addImportCommand(program: Command): void {
  const oneOf = (what: string, choices: string[]) => (text: string) => Number(pickName(what, text, choices));
  define(
    program,
    "import <file>",
    "take the alignment from a capture of the original controller",
    "import factory.sr --dry-run",
    "import factory.sr --dry-run --sim --chip la76850",
    "import factory.vcd --scl D0 --sda D1 --port /dev/ttyUSB0",
  )
    .option("--dry-run", "only show the values and the chip that fits; needs no set")
    .option("--force", "store the values in spite of contradictions")
    .option("--scl <channel>", "the clock's channel, if it cannot be told")
    .option("--sda <channel>", "the data's channel, if it cannot be told")
    .option(
      "--address-bits <n>",
      "7 or 8, if an export does not show which",
      oneOf("address width", ["7", "8"]),
    )
    .option("--field-hz <rate>", "the field rate during the capture", oneOf("field rate", ["50", "60"]))
    .action(runImport);
}
