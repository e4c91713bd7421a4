import { examine } from "../../diagnosis/doctor.js";
import { deepFreeze } from "../../support/freeze.js";
import { wrongUse } from "../../support/refusal.js";
import { quote } from "../../support/text.js";
import type { Command } from "../command.js";
import { statusOf } from "../status.js";

export const GENERAL_COMMANDS = deepFreeze<Command[]>([
  {
    name: "help",
    usage: "[COMMAND]",
    summary: "list the commands",
    *run({ television, args, row }) {
      const wanted = [args.optionalWord(), args.optionalWord()].join(" ").trim().toLowerCase();
      args.end();
      const commands = television.console.commands.filter(({ name }) => name.startsWith(wanted));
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
    answer({ television, args }) {
      args.end();
      return statusOf(television);
    },
  },
  {
    name: "cancel",
    summary: "stop whatever is running (or press Ctrl-C)",
    answer: ({ television }) => ({ cancelled: television.console.cancelAll() }),
  },
  {
    name: "power",
    usage: "on|off|clear",
    summary: "switch on, go to standby, or release the protection latch",
    *run({ television, args }) {
      const action = args.choice("action", ["on", "off", "clear"]);
      args.end();
      if (action === "on") yield* television.retryBoard();
      const receiver = television.requireReceiver();
      const { power, viewer, log, settings } = receiver;
      if (action === "on") {
        receiver.switchOn();
        yield* receiver.whenOn();
        yield* viewer.settled();
      } else if (action === "off") {
        receiver.switchOff();
        while (power.state === "stop" || settings.saving) yield 10;
      } else {
        log.setCounter("trips", 0);
        if (power.state === "protect") power.turnOff();
        yield* settings.save(settings.log);
      }
      return statusOf(television);
    },
  },
  {
    name: "log",
    summary: "the fault log, newest first",
    *run({ television: { log }, args, row }) {
      args.end();
      for (const { code, detail, hours, count } of log.entries) yield* row({ code, detail, hours, count });
      return { runHours: log.hours };
    },
  },
  {
    name: "log clear",
    summary: "empty the fault log",
    *run({ television: { log, settings }, args }) {
      args.end();
      log.clear();
      yield* settings.save(settings.log);
      return {};
    },
  },
  {
    name: "doctor",
    summary: "check a dark set step by step",
    *run({ television, args, row }) {
      args.end();
      return { healthy: yield* examine(television, row) };
    },
  },
]);
