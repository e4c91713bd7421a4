import type { Command } from "commander";
import type { Preset } from "../../modules/alignment/presets.js";
import { commandLine } from "../link/client.js";
import { type Output, type Session, withSet } from "../session.js";
import { table } from "../terminal/tables.js";
import { define } from "./define.js";

const ACTIONS = [
  ["save <name>", "keep an input's geometry under a name", 'save "Mega Drive" --input av'],
  ["use <name>", "give an input that geometry", 'use "Mega Drive"'],
  ["none", "give an input the common geometry", "none --input av"],
  ["delete <name>", "remove a preset", 'delete "Mega Drive"'],
];

async function showPresets({ connection }: Session): Promise<Output> {
  const { rows: presets } = await connection.list<Preset>("presets");
  const steps = (offsets: unknown): string =>
    Object.entries(offsets ?? {})
      .map(([name, value]) => `${name} ${value > 0 ? "+" : ""}${value}`)
      .join(", ");
  const rows = presets.map(({ name, offsets }) => [name, steps(offsets[50]), steps(offsets[60])]);
  return {
    json: { presets },
    text: rows.length > 0 ? table(["Preset", "50 Hz", "60 Hz"], rows) : "No preset is stored.",
  };
}

export function addPresetCommands(program: Command): void {
  define(program, "presets", "list the geometry presets", "presets --port COM3").action(
    (_: unknown, command: Command) => withSet(command, showPresets),
  );
  const preset = define(program, "preset", "save or use a named geometry");
  for (const [usage, description, example] of ACTIONS) {
    const command = define(preset, usage, description, `preset ${example} --port COM3`);
    command.option("--input <name>", "default: the input being watched").action(() =>
      withSet(command, async (session) => {
        await session.ask(commandLine(["preset", command.name(), ...command.args], command.opts()));
        return showPresets(session);
      }),
    );
  }

  define(
    program,
    "pattern <name>",
    "show the chip's own black, white or cross pattern, or none",
    "pattern cross --port COM3",
  ).action((name: string, _: unknown, command: Command) =>
    withSet(command, async (session) => {
      const reply = await session.ask<{ pattern: string }>(commandLine(["pattern", name]));
      return { json: reply, text: `pattern ${reply.pattern}` };
    }),
  );
}
