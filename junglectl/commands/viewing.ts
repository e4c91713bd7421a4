import type { Command } from "commander";
import type { Status } from "../../modules/console/status.js";
import { commandLine } from "../link/client.js";
import { withSet } from "../session.js";
import { statusFacts } from "../terminal/tables.js";
import { define } from "./define.js";
import { addIrCommands } from "./ir.js";
import { addPanelCommands } from "./panel.js";
import { addRemoteCommands } from "./remote.js";

/** Runs the console command of the same name, which replies with the status. */
function showingStatus(command: Command): Command {
  return command.action(() =>
    withSet(command, async (session) => {
      const status = await session.ask<Status>(
        commandLine([command.name(), ...command.args], command.opts()),
      );
      return { json: status, text: statusFacts(status) };
    }),
  );
}

export function addViewingCommands(program: Command): void {
  showingStatus(
    define(
      program,
      "status",
      "show what the set is doing",
      "status --sim",
      "status --port /dev/ttyUSB0 --json",
    ),
  );
  showingStatus(
    define(
      program,
      "power <action>",
      "on, off, or clear the protection latch",
      "power on --port /dev/ttyUSB0",
    ),
  );
  showingStatus(define(program, "input <name>", "watch an input", "input av --sim"));
  showingStatus(
    define(
      program,
      "programme <number>",
      "watch a programme; also up, down or previous",
      "programme 3 --sim --flash tv.bin",
    ),
  );
  showingStatus(
    define(
      program,
      "tune <where>",
      "watch a picture carrier in kHz, or a channel of --plan",
      "tune 175250 --sim",
      "tune E5 --plan europe-west --sim",
    ).option("--plan <name>", "the channel plan"),
  );
  showingStatus(
    define(
      program,
      "system <name>",
      "force the colour system of the source, or auto",
      "system PAL-4.43 --port COM3",
    ),
  );
  define(
    program,
    "field-rate [rate]",
    "hold an input to 50 or 60 Hz, or auto",
    "field-rate 60 --input av --port COM3",
  )
    .option("--input <name>", "default: the input being watched")
    .action((rate: string | undefined, options: { input?: string }, command: Command) =>
      withSet(command, async (session) => {
        const reply = await session.ask(commandLine(["field-rate", rate], options));
        return { json: reply, text: `${reply.input} ${reply.fieldRate}` };
      }),
    );
  addPanelCommands(program);
  addRemoteCommands(program);
  addIrCommands(program);
}
