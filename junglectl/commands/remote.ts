import type { Command } from "commander";
import type { RemoteRow } from "../../modules/console/commands/remote.js";
import { commandLine } from "../link/client.js";
import { type Output, type Session, withSet } from "../session.js";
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

export function addRemoteCommands(program: Command): void {
  define(program, "remotes", "list the keys that have been taught", "remotes --port COM3").action(
    (_: unknown, command: Command) => withSet(command, showRemotes),
  );
  const remote = define(program, "remote", "teach or forget a remote control");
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
