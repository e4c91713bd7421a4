import type { Command } from "commander";
import type { Finding } from "../../modules/diagnosis/doctor.js";
import type { LogEntry } from "../../modules/power/fault-log.js";
import { withSet } from "../session.js";
import { table } from "../terminal/tables.js";
import { define } from "./define.js";

export function addFaultCommands(program: Command): void {
  define(program, "log", "show the fault log and the run hours", "log --port /dev/ttyUSB0")
    .option("--clear", "empty it after showing it")
    .action(({ clear }: { clear?: boolean }, command: Command) =>
      withSet(command, async (session) => {
        const { rows: entries, summary } = await session.connection.list<LogEntry, { runHours: number }>(
          "log",
        );
        const rows = entries.map(({ hours, count, code, detail }) => [hours.toFixed(1), count, code, detail]);
        const listing =
          rows.length > 0 ? table([">At hour", ">Times", "Fault", "Detail"], rows) : "The log is empty.";
        if (clear) {
          await session.confirm("Empty the log?", listing);
          await session.ask("log clear");
        }
        return {
          json: { ...summary, entries },
          text: `${listing}\n\nThe set has run for ${summary.runHours} hours.`,
        };
      }),
    );

  define(
    program,
    "doctor",
    "check a dark set step by step; it switches the set on",
    "doctor --port /dev/ttyUSB0",
  ).action((_: unknown, command: Command) =>
    withSet(command, async ({ connection }) => {
      const { rows: findings, summary } = await connection.list<Finding, { healthy: boolean }>("doctor");
      const rows = findings.map(({ step, ok, detail }) => [ok ? "ok" : "LOOK", step, detail]);
      return { json: { ...summary, findings }, text: table([], rows), failed: !summary.healthy };
    }),
  );
}
