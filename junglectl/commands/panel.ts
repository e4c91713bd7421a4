import type { Command } from "commander";
import { KEYS } from "../../modules/hardware/keys.js";
import { pickName } from "../../modules/support/suggest.js";
import { commandLine } from "../link/client.js";
import { type Output, type Session, withSet } from "../session.js";
import { facts } from "../terminal/tables.js";
import { define } from "./define.js";

/** A console line holds only so many words. */
const KEYS_PER_LINE = 12;

/** Each is the console command of the same name. */
const PLAIN_COMMANDS = [
  ["mute <state>", "silence the sound: on or off", "mute on --port COM3"],
  ["sleep [minutes]", "go to standby after a while, or off", "sleep 30 --port COM3"],
  [
    "picture [preset]",
    "use a picture preset: standard, vivid, film, game or personal",
    "picture film --input av --sim",
  ],
  [
    "known-state <state>",
    "default picture and no timers, for measuring: on or off",
    "known-state on --port COM3",
  ],
];

async function showScreen({ connection }: Session): Promise<Output> {
  const rows = (await connection.list<{ text: string }>("screen")).rows.map(({ text }) => text);
  return { json: { rows }, text: rows.join("\n") || "Nothing is on the screen." };
}

export function addPanelCommands(program: Command): void {
  define(program, "key <keys...>", "press keys and show the screen", "key menu down ok --sim").action(
    (words: string[], _: unknown, command: Command) => {
      const keys = words.map((word) => pickName("key", word, KEYS));
      return withSet(command, async (session) => {
        while (keys.length > 0) await session.ask(commandLine(["key", ...keys.splice(0, KEYS_PER_LINE)]));
        return showScreen(session);
      });
    },
  );
  define(program, "screen", "show the text that is on the screen", "screen --sim").action(
    (_: unknown, command: Command) => withSet(command, showScreen),
  );
  for (const [usage, description, example] of PLAIN_COMMANDS) {
    const command = define(program, usage, description, example);
    if (command.name() === "picture") command.option("--input <name>", "default: the input being watched");
    command.action(() =>
      withSet(command, async (session) => {
        const reply = await session.ask(commandLine([command.name(), ...command.args], command.opts()));
        return { json: reply, text: facts(reply) };
      }),
    );
  }
}
