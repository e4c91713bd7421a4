import type { Command } from "commander";
import type { ControlRow, ControlValue } from "../../modules/console/commands/controls.js";
import { commandLine } from "../link/client.js";
import { withSet } from "../session.js";
import { terminalColumns } from "../terminal/fit.js";
import { table } from "../terminal/tables.js";
import { define } from "./define.js";

function scoped(command: Command): Command {
  return command
    .option("--field-hz <rate>", "geometry for 50 or 60 Hz (default: the rate on the screen)")
    .option("--input <name>", "this input's own value (default: the one common to all)");
}

function lineFor(command: Command): string {
  const { fieldHz, input } = command.opts();
  return commandLine([command.name(), ...command.args], { "field-hz": fieldHz, input });
}

function showingValue(command: Command): void {
  scoped(command).action(() =>
    withSet(command, async (session) => {
      const { name, value, inEffect } = await session.ask<ControlValue>(lineFor(command));
      const remark = inEffect === undefined || inEffect === value ? "" : ` (${inEffect} on the screen now)`;
      return { json: { name, value, inEffect }, text: `${name} ${value}${remark}` };
    }),
  );
}

/** A table for each kind, since one more column would not fit an ordinary terminal. */
function controlTables(rows: readonly ControlRow[]): string {
  const cells = ({ name, value, saved, min, max, labels, meaning }: ControlRow): unknown[] => [
    name,
    saved === value ? value : `${value} (saved ${saved})`,
    labels ? "choice" : `${min}-${max}`,
    labels ? `${meaning}: ${labels.join(", ")}` : meaning,
  ];
  // The list of regions is too long for one line even in a file.
  const columns = terminalColumns() ?? 80;
  return [...new Set(rows.map(({ kind }) => kind))]
    .map((kind) => {
      const headings = [kind[0].toUpperCase() + kind.slice(1), ">Value", "Range", "Meaning"];
      return table(headings, rows.filter((row) => row.kind === kind).map(cells), columns);
    })
    .join("\n\n");
}

export function addControlCommands(program: Command): void {
  showingValue(
    define(program, "get <name>", "read a control", "get contrast --sim", "get v-size --field-hz 60 --sim"),
  );
  showingValue(
    define(
      program,
      "set <name> <value>",
      "change a control and save it",
      "set contrast 70 --sim --flash tv.bin",
      "set v-size +2 --sim --flash tv.bin",
      "set h-phase 9 --input av --port /dev/ttyUSB0",
    ),
  );
  showingValue(
    define(program, "try <name> <value>", "change a control without saving", "try v-size 35 --port COM3"),
  );

  scoped(
    define(program, "controls", "list the controls of the fitted chip", "controls --sim --chip la76850"),
  ).action((_: unknown, command: Command) =>
    withSet(command, async ({ connection }) => {
      const { rows, summary } = await connection.list<ControlRow>(lineFor(command));
      return { json: { ...summary, controls: rows }, text: controlTables(rows) };
    }),
  );

  for (const [name, line, description] of [
    ["undo", "undo", "take back the last control that was changed, without saving"],
    ["save", "save", "save what has been tried"],
    ["revert", "revert", "go back to the saved alignment"],
    ["reset", "reset user", "put picture, sound and preferences back to their defaults"],
  ]) {
    define(program, name, description, `${name} --port /dev/ttyUSB0`).action((_: unknown, command: Command) =>
      withSet(command, async (session) => {
        if (name === "reset")
          await session.confirm("Reset the user settings? Alignment and programmes stay.");
        const reply = await session.ask(line);
        return { json: reply, text: Object.values(reply).join(" ") || "Done." };
      }),
    );
  }
}
