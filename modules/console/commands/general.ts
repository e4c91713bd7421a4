import { type DoctorParts, examine } from "../../diagnosis/doctor.js";
import { measureTurns } from "../../diagnosis/turn-times.js";
import type { Fitted } from "../../fitting/fitting.js";
import type { Hardware } from "../../hardware/ports.js";
import { releaseLatch, switchOff, switchOn, type SwitchParts } from "../../operations/switching.js";
import type { FaultLog } from "../../power/fault-log.js";
import { deepFreeze } from "../../support/freeze.js";
import { wrongUse } from "../../support/refusal.js";
import type { Work } from "../../support/tasks.js";
import { quote } from "../../support/text.js";
import { parseWhole } from "../arguments.js";
import type { Command } from "../command.js";
import type { ServiceConsole } from "../console.js";
import { statusOf, type StatusParts } from "../status.js";

const MAX_TURN_SECONDS = 600;

export type GeneralCommandParts = StatusParts & {
  readonly console: Pick<ServiceConsole<never>, "commands" | "cancel" | "cancelAll" | "notice">;
  readonly fitting: Fitted<DoctorParts & SwitchParts> & { retry(): Work };
  readonly hardware: Pick<Hardware, "clock">;
  readonly log: FaultLog;
};

export const GENERAL_COMMANDS = deepFreeze<Command<GeneralCommandParts>[]>([
  {
    name: "help",
    usage: "[COMMAND]",
    summary: "list the commands",
    *run({ parts, args, row }) {
      const wanted = [args.optionalWord(), args.optionalWord()].join(" ").trim().toLowerCase();
      args.end();
      const commands = parts.console.commands.filter(({ name }) => name.startsWith(wanted));
      if (commands.length === 0) throw wrongUse(`no command starts with ${quote(wanted)}`);
      for (const { name, usage = "", summary } of commands) {
        yield* row({ text: `${`${name} ${usage}`.padEnd(35)}  ${summary}` });
      }
      return {};
    },
  },
  {
    name: "status",
    summary: "what the set is doing",
    answer({ parts, args }) {
      args.end();
      return statusOf(parts);
    },
  },
  {
    name: "cancel",
    usage: "[COMMAND|ID]",
    summary: "stop one running command, or all of them as Ctrl-C does",
    answer({ parts, args }) {
      const meant = [args.optionalWord(), args.optionalWord()].join(" ").trim();
      return { cancelled: meant ? parts.console.cancel(meant) : parts.console.cancelAll() };
    },
  },
  {
    name: "power",
    usage: "on|off|clear",
    summary: "switch on, go to standby, or release the protection latch",
    *run({ parts, args, report }) {
      const action = args.choice("action", ["on", "off", "clear"]);
      args.end();
      if (action === "on") yield* parts.fitting.retry();
      const fitted = parts.fitting.require();
      const { power, viewer, settings } = fitted;
      if (action === "on") {
        switchOn(fitted);
        while (power.state === "stop") yield 10;
        const waitMs = power.coolingMs;
        if (waitMs > 0) parts.console.notice(parts.fitting.problem!);
        while (power.coolingMs > 0) {
          report({ stage: "cooling", percent: Math.max(0, 100 - (100 * power.coolingMs) / waitMs) });
          yield 250;
        }
        yield* power.whenOn();
        yield* viewer.settled();
      } else if (action === "off") {
        switchOff(fitted);
        while (power.state === "stop" || settings.saving) yield 10;
      } else {
        yield* releaseLatch(fitted);
      }
      return statusOf(parts);
    },
  },
  {
    name: "log",
    summary: "the fault log, newest first",
    *run({ parts: { log }, args, row }) {
      args.end();
      for (const { code, detail, hours, count } of log.entries) yield* row({ code, detail, hours, count });
      return { runHours: log.hours };
    },
  },
  {
    name: "log clear",
    summary: "empty the fault log",
    *run({ parts: { log }, args }) {
      args.end();
      yield* log.empty();
      return {};
    },
  },
  {
    name: "doctor",
    summary: "check a dark set step by step",
    *run({ parts, args, row }) {
      args.end();
      return { healthy: yield* examine(parts, row) };
    },
  },
  {
    name: "turns",
    usage: "[SECONDS]",
    summary: "measure how long the script's turns take",
    *run({ parts, args }) {
      const seconds = parseWhole("the time", args.optionalWord() ?? "5", 1, MAX_TURN_SECONDS);
      args.end();
      return yield* measureTurns(parts.hardware.clock, seconds);
    },
  },
]);
