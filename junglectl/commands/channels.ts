import type { Command } from "commander";
import { PLAN_NAMES, planChannels } from "../../modules/broadcast/plans.js";
import type { ChannelRow } from "../../modules/console/commands/channels.js";
import type { ScanResult } from "../../modules/operations/auto-tune.js";
import { wrongUse } from "../../modules/support/refusal.js";
import { pickName } from "../../modules/support/suggest.js";
import { commandLine } from "../link/client.js";
import { type Output, print, type Session, withSet } from "../session.js";
import { channelTable, table } from "../terminal/tables.js";
import { define } from "./define.js";

interface ScanOptions {
  readonly plan?: string;
  readonly sweep?: boolean;
  readonly add?: boolean;
}

export async function listChannels({ connection }: Session): Promise<ChannelRow[]> {
  return (await connection.list<ChannelRow>("channels")).rows;
}

async function showChannels(session: Session): Promise<Output> {
  const channels = await listChannels(session);
  return { json: { channels }, text: channelTable(channels) };
}

export async function scan(session: Session, { plan, add }: ScanOptions): Promise<Output> {
  const line = commandLine(["scan", plan ?? "sweep", add ? "add" : undefined]);
  const { seconds, found, skipped, plan: met } = await session.ask<ScanResult>(line);
  if (skipped.length > 0) session.bar.say(`Outside the tuner's range, so not scanned: ${skipped.join(" ")}`);
  const channels = found > 0 || add ? await listChannels(session) : [];
  const text =
    found > 0
      ? `${channelTable(channels)}\n\n${found} ${add ? "added" : "found"} in ${seconds} s${met ? `, on the plan ${met}` : ""}.`
      : `No ${add ? "new " : ""}station found in ${seconds} s; the list is unchanged.`;
  return { json: { seconds, channels, found, skipped, plan: met }, text };
}

const EDITS = [
  ["rename <number> <name>", "name a programme", 'rename 1 "BBC 1"'],
  ["move <number> <to>", "give a programme another number", "move 5 1"],
  ["skip <number> <state>", "on leaves it out of up and down; off puts it back", "skip 4 on"],
  ["fine <number> <kHz>", "tune beside the carrier, without AFC; 0 ends that", "fine 2 -125"],
  ["sound <number> <kHz>", "set its sound system: 4500, 5500, 6000 or 6500", "sound 2 6000"],
  [
    "modulation <number> <kind>",
    "positive for system L, negative, or default to follow the set",
    "modulation 2 positive",
  ],
  ["delete <number>", "remove a programme", "delete 7"],
  ["store [name]", 'add what "tune" has tuned to the list', "store Console"],
];

export function addChannelCommands(program: Command): void {
  define(
    program,
    "scan",
    "find stations and store them",
    "scan --plan europe-west --sim --flash tv.bin",
    "scan --sweep --add --port /dev/ttyUSB0",
  )
    .option("--plan <name>", 'a channel plan; "junglectl plans" lists them', (name) =>
      pickName("plan", name, PLAN_NAMES),
    )
    .option("--sweep", "search the tuner's whole range")
    .option("--add", "keep the stored programmes and add new ones")
    .action((options: ScanOptions, command: Command) => {
      if (Boolean(options.plan) === Boolean(options.sweep))
        throw wrongUse("give either --plan NAME or --sweep");
      return withSet(command, async (session) => {
        const { length } = options.add ? [] : await listChannels(session);
        if (length > 0)
          await session.confirm(
            `Replace the ${length} stored programme${length === 1 ? "" : "s"}, names and order too?`,
            "--add would keep them.",
          );
        return scan(session, options);
      });
    });

  define(program, "plans", "list the channel plans", "plans").action((_: unknown, command: Command) => {
    const plans = PLAN_NAMES.map((name) => ({ name, channels: planChannels(name).length }));
    print(command, { json: { plans }, text: table(["Plan", ">Channels"], plans.map(Object.values)) });
  });

  define(program, "channels", "list the stored programmes", "channels --sim --flash tv.bin").action(
    (_: unknown, command: Command) => withSet(command, showChannels),
  );

  const channel = define(program, "channel", "edit a stored programme");
  for (const [usage, description, example] of EDITS) {
    const command = define(channel, usage, description, `channel ${example} --sim --flash tv.bin`);
    command.action(() =>
      withSet(command, async (session) => {
        await session.ask(commandLine(["channel", command.name(), ...command.args]));
        return showChannels(session);
      }),
    );
  }
}
