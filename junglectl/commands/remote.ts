import type { Command } from "commander";
import type { RemoteRow } from "../../modules/console/commands/remote.js";
import { printable } from "../../modules/support/text.js";
import { checkRereadable, streamFile } from "../files/disk.js";
import { commandLine } from "../link/client.js";
import { readRemoteFile, remoteNameOf, teachKeys } from "../link/remote-import.js";
import { remarksOnUnplaced } from "../remotes/placing.js";
import { type Output, print, type Session, withSet } from "../session.js";
import { table } from "../terminal/tables.js";
import { define } from "./define.js";

const ACTIONS = [
  ["learn [name] [keys...]", "teach a remote key by key; wait to pass over a key", "learn Sony"],
  ["set <name> <key> <code...>", "give a key a code", "set Sony power SIRC-12 1 21"],
  ["forget <name>", "stop obeying a remote", "forget Sony"],
];

async function showRemotes({ connection }: Session): Promise<Output> {
  const { rows: keys, summary } = await connection.list<RemoteRow>("remotes");
  const { obeysDefault, lastCode } = summary;
  const rows = keys.map(({ remote, key, code }) => [remote, key, code]);
  const lines = [
    rows.length > 0 ? table(["Remote", "Key", "Code"], rows) : "No remote has been taught.",
    obeysDefault && "The built-in remote codes are obeyed.",
    lastCode && `Last heard: ${lastCode}`,
  ];
  return { json: { keys, obeysDefault, lastCode }, text: lines.filter(Boolean).join("\n") };
}

interface ImportOptions {
  readonly name?: string;
  readonly dryRun?: boolean;
}

async function importRemote(path: string, options: ImportOptions, command: Command): Promise<void> {
  checkRereadable(path);
  const { placed, unplaced } = await streamFile(path, readRemoteFile);
  const name = options.name ?? remoteNameOf(path);
  const rows = placed.map((row) => [row.key, row.name, row.code]);
  const report = [
    table(["Key", "In the file", "Code"], rows),
    "",
    ...remarksOnUnplaced(unplaced).map(printable),
  ].join("\n");
  const output = (saved: boolean): Output => ({
    json: { name, keys: placed, unplaced, saved },
    text: `${report}\n${saved ? `Saved as the remote ${printable(name)}.` : "Nothing was changed."}`,
  });
  if (options.dryRun) return print(command, output(false));
  await withSet(command, async (session) => {
    await session.confirm(`Teach these keys as the remote ${printable(name)}?`, report);
    await session.connection.run(teachKeys(session.connection.client, name, placed));
    return output(true);
  });
}

export function addRemoteCommands(program: Command): void {
  define(program, "remotes", "list the keys that have been taught", "remotes --port COM3").action(
    (_: unknown, command: Command) => withSet(command, showRemotes),
  );
  const remote = define(program, "remote", "teach, import or forget a remote control");
  define(
    remote,
    "import <file>",
    "teach every key of a Flipper Zero .ir file",
    "remote import Sony_RM-839.ir --port COM3",
    "remote import Sony_RM-839.ir --dry-run",
  )
    .option("--name <name>", "the remote's name in the set (default: the file's)")
    .option("--dry-run", "only show which keys it has; needs no set")
    .action(importRemote);
  for (const [usage, description, example] of ACTIONS) {
    const command = define(remote, usage, description, `remote ${example} --port COM3`);
    command.action(() =>
      withSet(command, async (session) => {
        await session.ask(commandLine(["remote", command.name(), ...command.args]));
        return showRemotes(session);
      }),
    );
  }
}
