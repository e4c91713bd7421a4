#!/usr/bin/env node
import { CommanderError } from "commander";
import { Refusal, wrongUse } from "../modules/support/refusal.js";
import { printable } from "../modules/support/text.js";
import { buildProgram, shortHelp } from "./program.js";

function asWrongCall({ code, message }: CommanderError): Refusal {
  const missing = "a command is missing; add --help to see the choices";
  return wrongUse(
    code === "commander.help" ? missing : message.replace(/^error: /, "").replaceAll("\n", " "),
  );
}

/** One line and an exit status: 2 for a wrong call or a bad file, 1 for a set that refused or failed. */
function fail(thrown: unknown): void {
  if (thrown instanceof CommanderError && thrown.exitCode === 0) return;
  const error = thrown instanceof CommanderError ? asWrongCall(thrown) : thrown;
  process.stderr.write(`junglectl: ${printable(error instanceof Error ? error.message : String(error))}\n`);
  process.exitCode = error instanceof Refusal && error.kind === "usage" ? 2 : 1;
}

// A reader that has seen enough, such as head, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => error.code === "EPIPE" || fail(error));

const program = buildProgram();
if (process.argv.length > 2) await program.parseAsync().catch(fail);
else process.stdout.write(shortHelp(program));
