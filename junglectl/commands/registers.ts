import type { Command } from "commander";
import type { FieldRow } from "../../chips/chip.js";
import { parseWhole } from "../../modules/console/arguments.js";
import type { BusRow } from "../../modules/console/bus-watch.js";
import { Refusal } from "../../modules/support/refusal.js";
import type { Work } from "../../modules/support/tasks.js";
import { hex, printable } from "../../modules/support/text.js";
import { commandLine } from "../link/client.js";
import type { Connection } from "../link/connection.js";
import { type Session, withSet } from "../session.js";
import { facts, table } from "../terminal/tables.js";
import { define } from "./define.js";

interface WatchOptions {
  readonly seconds: number;
  readonly all?: boolean;
  readonly during?: string;
}

function fieldTable(fields: readonly FieldRow[]): string {
  return table(
    ["Register", "Bits", "Field", ">Value", ">Max", "", "Meaning"],
    fields.map(({ register, bits, name, value, max, access, grade, meaning }) => [
      access === "status" ? `status ${register}` : `0x${hex(register, 2)}`,
      bits,
      name,
      value,
      max,
      access === "override" ? access : "",
      grade === "documented" ? meaning : `${meaning} (${grade})`,
    ]),
  );
}

async function writeRaw<Reply>(session: Session, command: Command): Promise<Reply> {
  if (command.opts().service) await session.ask("service on");
  return session.ask<Reply>(commandLine(["registers", command.name(), ...command.args]));
}

/** Watches until the time is up or `signal` aborts. */
function* watch(
  { client, rig }: Connection,
  { seconds, all, during }: WatchOptions,
  onRow: (row: BusRow) => void,
  signal: AbortSignal,
): Work {
  const watching = client.stream(commandLine(["watch", seconds], { show: all ? "all" : undefined }), onRow);
  const other = during === undefined ? undefined : client.ask(during, (progress) => rig?.oblige(progress));
  let otherDone = false;
  try {
    for (let step = watching.next(); !step.done; step = watching.next()) {
      yield step.value;
      otherDone ||= other?.next().done ?? false;
      if (signal.aborted) return void (yield* client.cancelOwn());
    }
  } catch (error) {
    // Or the set would go on watching, and refuse the next try.
    if (other && error instanceof Refusal) yield* client.ask("cancel watch");
    throw error;
  }
  if (other && !otherDone) yield* other;
}

export function addRegisterCommands(program: Command): void {
  define(
    program,
    "service <state>",
    "on allows raw writes; off also drops every override",
    "service on --port COM3",
  ).action((state: string, _: unknown, command: Command) =>
    withSet(command, async (session) => {
      const json = await session.ask<{ serviceMode: boolean }>(commandLine(["service", state]));
      return { json, text: `Service mode is ${json.serviceMode ? "on" : "off"}.` };
    }),
  );

  const registers = define(
    program,
    "registers",
    "show the chip's registers by field, or override them",
    "registers --sim",
    "registers set vSize 40 --service --port COM3",
  );

  registers
    .command("show [field]", { isDefault: true })
    .description("the fields as last sent, and the status as last read")
    .action((field: string | undefined, _: unknown, command: Command) =>
      withSet(command, async ({ connection }) => {
        const { rows: fields, summary } = await connection.list<FieldRow>(commandLine(["registers", field]));
        const remark = summary.powered ? "" : "\n\nThe chip has no supply, so it holds none of these.";
        return { json: { ...summary, fields }, text: fieldTable(fields) + remark };
      }),
    );

  define(registers, "set <field> <value>", "override one field until it is released or the set goes off")
    .option("--service", "enter service mode first")
    .action((_field: string, _value: string, _: unknown, command: Command) =>
      withSet(command, async (session) => {
        const field = await writeRaw<FieldRow>(session, command);
        return { json: field, text: fieldTable([field]) };
      }),
    );

  define(
    registers,
    "write <sub-address> <byte>",
    "override a whole register",
    "registers write 0x11 0x28 --service --sim",
  )
    .option("--service", "enter service mode first")
    .action((_register: string, _byte: string, _: unknown, command: Command) =>
      withSet(command, async (session) => {
        const json = await writeRaw<{ fields: Record<string, number> }>(session, command);
        return { json, text: facts(json.fields) || "The register has no named field." };
      }),
    );

  define(registers, "release [field]", "give one field, or all, back to the firmware").action(
    (_field: unknown, _: unknown, command: Command) =>
      withSet(command, async (session) => ({ json: await writeRaw(session, command), text: "Released." })),
  );

  define(
    program,
    "watch",
    "show the I2C traffic, decoded",
    "watch --port /dev/ttyUSB0 --seconds 600",
    'watch --sim --seconds 1 --during "tune 175250"',
  )
    .option("--seconds <n>", "how long", (text) => parseWhole("--seconds", text, 1, 3600), 10)
    .option("--all", "include the refresh, and polls that find nothing new")
    .option("--during <line>", "a console command to run meanwhile")
    .action((options: WatchOptions, command: Command) =>
      withSet(command, async (session) => {
        const { connection } = session;
        const transfers: string[] = [];
        let dropped = 0;
        const onRow = (row: BusRow): void => {
          dropped += row.dropped ?? 0;
          if (session.options.json) transfers.push(row.text);
          else process.stdout.write(`${printable(row.text)}\n`);
        };
        await connection.run(watch(connection, options, onRow, session.takeInterrupt()));
        const text =
          dropped > 0 ? `${dropped} transfers were dropped, as the serial line is slower than the bus.` : "";
        return session.options.json || text ? { json: { transfers, dropped }, text } : null;
      }),
    );
}
