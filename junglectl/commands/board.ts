import { profileWarnings } from "../files/profile-warnings.js";
import type { Command } from "commander";
import type { Status } from "../../modules/console/status.js";
import type { JsonObject } from "../../modules/support/json-reader.js";
import { Refusal } from "../../modules/support/refusal.js";
import { readFile } from "../files/disk.js";
import { MAX_JSON_BYTES, parseJsonFile } from "../files/json.js";
import { commandLine } from "../link/client.js";
import { listPorts } from "../link/ports.js";
import { readProfile } from "../link/profile.js";
import { type Output, print, withSet } from "../session.js";
import { referenceProfile } from "../simulation/reference-boards.js";
import { table } from "../terminal/tables.js";
import { define } from "./define.js";

function readProfileFile(path: string): JsonObject {
  return readFile(path, MAX_JSON_BYTES, (bytes) => {
    const json = parseJsonFile(bytes);
    readProfile(json);
    return json as JsonObject;
  });
}

/** Both forms are a file that "board load" takes. */
function asFile(profile: JsonObject): Output {
  return { json: profile, text: JSON.stringify(profile, null, 2) };
}

export function addBoardCommands(program: Command): void {
  const board = define(
    program,
    "board",
    "show, check or load a board profile",
    "board load my-set.json --port COM3",
  );

  board
    .command("show", { isDefault: true })
    .description("print the set's profile")
    .action((_: unknown, command: Command) =>
      withSet(command, async (session) => {
        const { profile } = await session.ask<{ profile: JsonObject | null }>("board");
        if (!profile) throw new Refusal('the set has no board profile; use "junglectl board load FILE"');
        return asFile(profile);
      }),
    );

  define(
    board,
    "reference <chip>",
    "print a chip's reference profile",
    "board reference m52779sp > my-set.json",
  ).action((chip: string, _: unknown, command: Command) => print(command, asFile(referenceProfile(chip))));

  define(board, "check <file>", "validate a profile; needs no set", "board check my-set.json").action(
    (path: string, _: unknown, command: Command) => {
      const json = readProfileFile(path);
      const profile = readProfile(json);
      for (const warning of profileWarnings(json)) process.stderr.write(`warning: ${warning}\n`);
      print(command, { json: profile, text: `This is a valid profile for the ${profile.chip}.` });
    },
  );

  define(
    board,
    "load <file>",
    "store a profile in the set, which goes to standby",
    "board load my-set.json --port COM3",
  ).action((path: string, _: unknown, command: Command) => {
    const profile = readProfileFile(path);
    return withSet(command, async (session) => {
      const { chip } = await session.ask<Status>("status");
      if (chip) await session.confirm(`Replace the set's ${chip} profile?`);
      const status = await session.ask<Status>(commandLine(["board", "load", profile]));
      return { json: status, text: `The ${status.chip} profile is stored, and the set is in standby.` };
    });
  });

  define(program, "ports", "list this computer's serial ports", "ports").action(
    async (_: unknown, command: Command) => {
      const ports = await listPorts();
      const text =
        ports.length > 0 ? table(["Port", "Made by"], ports.map(Object.values)) : "No serial port was found.";
      print(command, { json: { ports }, text });
    },
  );
}
