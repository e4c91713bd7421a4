import type { Command } from "commander";
import type { Status } from "../../modules/console/status.js";
import { pickName } from "../../modules/support/suggest.js";
import { printable } from "../../modules/support/text.js";
import { checkWritable, fileError, hasContents, readFile, withFile, writeFile } from "../files/disk.js";
import { MAX_JSON_BYTES, parseJsonFile } from "../files/json.js";
import { type PresetFile, readPresetFile, writePresetFile } from "../files/preset-file.js";
import { commandLine } from "../link/client.js";
import { checkPresetChip, listPresets, offsetsInWords } from "../link/presets.js";
import { type Output, type Session, withSet } from "../session.js";
import { table } from "../terminal/tables.js";
import { define } from "./define.js";

const ACTIONS = [
  ["save <name>", "keep an input's geometry under a name", 'save "Mega Drive" --input av'],
  ["use <name>", "give an input that geometry", 'use "Mega Drive"'],
  ["next", "give an input the next preset, as the remote's key does", "next"],
  ["own", "give an input back the geometry set by hand", "own --input av"],
  ["none", "give an input the common geometry", "none --input av"],
  ["delete <name>", "remove a preset", 'delete "Mega Drive"'],
];

async function confirmReplacing(session: Session, name: string): Promise<void> {
  const old = (await listPresets(session.connection)).find(
    (preset) => preset.name.toLowerCase() === name.toLowerCase(),
  );
  if (old) await session.confirm(`Replace the preset ${old.name}?`);
}

async function exportPreset(session: Session, typed: string, path: string): Promise<Output> {
  const presets = await listPresets(session.connection);
  const name = pickName(
    "preset",
    typed,
    presets.map((preset) => preset.name),
  );
  const { offsets } = presets.find((preset) => preset.name === name)!;
  const { chip } = await session.ask<Status>("status");
  if (hasContents(path)) await session.confirm(`Overwrite ${path}?`);
  writeFile(path, writePresetFile({ name, chip: chip!, offsets }));
  return { json: { file: path, name }, text: `Saved the preset ${printable(name)}.` };
}

async function importPreset(session: Session, path: string, file: PresetFile): Promise<Output> {
  const { chip: fitted } = await session.ask<Status>("status");
  withFile(path, () => checkPresetChip(file, fitted));
  const { name, offsets } = file;
  await confirmReplacing(session, name);
  await session
    .ask(commandLine(["preset", "put", name, offsets]))
    .catch((error: unknown) => Promise.reject(fileError(path, error)));
  return showPresets(session);
}

async function showPresets(session: Session): Promise<Output> {
  const presets = await listPresets(session.connection);
  const rows = presets.map(({ name, offsets, inputs = [] }) => [
    name,
    offsetsInWords(offsets[50]),
    offsetsInWords(offsets[60]),
    inputs.join(", "),
  ]);
  return {
    json: { presets },
    text: rows.length > 0 ? table(["Preset", "50 Hz", "60 Hz", "In use on"], rows) : "No preset is stored.",
  };
}

export function addPresetCommands(program: Command): void {
  define(program, "presets", "list the geometry presets", "presets --port COM3").action(
    (_: unknown, command: Command) => withSet(command, showPresets),
  );
  const preset = define(program, "preset", "save, use or share a named geometry");
  for (const [usage, description, example] of ACTIONS) {
    const command = define(preset, usage, description, `preset ${example} --port COM3`);
    command.option("--input <name>", "default: the input being watched").action(() =>
      withSet(command, async (session) => {
        if (command.name() === "save") await confirmReplacing(session, command.args[0]);
        await session.ask(commandLine(["preset", command.name(), ...command.args], command.opts()));
        return showPresets(session);
      }),
    );
  }
  define(
    preset,
    "export <name> <file>",
    "write one preset to a file",
    'preset export "Mega Drive" md.json --port COM3',
  ).action((name: string, path: string, _: unknown, command: Command) => {
    checkWritable(path);
    return withSet(command, (session) => exportPreset(session, name, path));
  });
  define(
    preset,
    "import <file>",
    "add a preset from a file; all else stays",
    "preset import md.json --port COM3",
  )
    .option("--name <name>", "store it under another name")
    .action((path: string, { name }: { name?: string }, command: Command) => {
      const file = readFile(path, MAX_JSON_BYTES, (bytes) => readPresetFile(parseJsonFile(bytes)));
      return withSet(command, (session) => importPreset(session, path, { ...file, name: name ?? file.name }));
    });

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
