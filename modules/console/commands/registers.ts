import type { Board } from "../../board/board.js";
import type { RegisterService } from "../../diagnosis/register-service.js";
import type { Fitted } from "../../fitting/fitting.js";
import type { Power } from "../../power/power.js";
import { runTogether } from "../../support/characters.js";
import { deepFreeze } from "../../support/freeze.js";
import { Refusal } from "../../support/refusal.js";
import { pickName } from "../../support/suggest.js";
import { parseWhole } from "../arguments.js";
import { BusWatch } from "../bus-watch.js";
import type { Command } from "../command.js";

export interface RegisterCommandParts {
  readonly fitting: Fitted<{ readonly board: Board; readonly power: Power }>;
  readonly registerService: RegisterService;
}

const DEFAULT_WATCH_SECONDS = 60;
const MAX_WATCH_SECONDS = 3600;

export const REGISTER_COMMANDS = deepFreeze<Command<RegisterCommandParts>[]>([
  {
    name: "service",
    usage: "on|off",
    summary: "allow raw writes, or forbid them and drop every override",
    answer({ parts, args }) {
      const on = args.isOn();
      args.end();
      parts.registerService.allow(on);
      return { serviceMode: on };
    },
  },
  {
    name: "registers",
    usage: "[FIELD]",
    summary: "the chip's fields as last sent, and its status as last read",
    *run({ parts, args, row }) {
      const typed = runTogether(args.optionalWord() ?? "") || undefined;
      args.end();
      const { board, power } = parts.fitting.require();
      for (const field of board.chip.registers.rows(typed)) yield* row(field);
      return { chip: board.chip.name, powered: power.supplied };
    },
  },
  {
    name: "registers set",
    usage: "FIELD VALUE",
    summary: "override one field until it is released; needs service mode",
    *answerInSteps({ parts, args }) {
      const typed = args.word("the field");
      const value = args.whole("the value", 0, 255);
      args.end();
      return yield* parts.registerService.overrideField(typed, value);
    },
  },
  {
    name: "registers write",
    usage: "SUB-ADDRESS BYTE",
    summary: "override a whole register; needs service mode",
    *answerInSteps({ parts, args }) {
      const register = args.whole("the sub-address", 0, 255);
      const byte = args.whole("the byte", 0, 255);
      args.end();
      const fields = yield* parts.registerService.overrideRegister(register, byte);
      return { register, fields: Object.fromEntries(fields.map(({ name, value }) => [name, value])) };
    },
  },
  {
    name: "registers release",
    usage: "[FIELD]",
    summary: "give one field, or all, back to the firmware",
    answer({ parts, args }) {
      const typed = args.optionalWord();
      args.end();
      parts.registerService.release(typed);
      return {};
    },
  },
  {
    name: "watch",
    usage: "[SECONDS] [show=changes|all]",
    summary: "the traffic on the I2C bus, decoded",
    *run({ parts, args, row }) {
      const seconds = parseWhole(
        "the time",
        args.optionalWord() ?? `${DEFAULT_WATCH_SECONDS}`,
        1,
        MAX_WATCH_SECONDS,
      );
      const show = pickName("choice for show", args.option("show") ?? "changes", ["changes", "all"]);
      args.end();
      const fitted = parts.fitting.require();
      const { bus, clock } = fitted.board;
      if (bus.observer) throw new Refusal('the bus is being watched already; use "cancel"', "busy");
      const watch = new BusWatch(fitted.board, show === "all");
      const endMs = clock.nowMs() + 1000 * seconds;
      bus.observer = watch;
      try {
        for (;;) {
          const over = clock.nowMs() >= endMs || parts.fitting.current !== fitted;
          if (over && bus.observer === watch) bus.observer = null;
          const next = watch.next();
          if (next) yield* row(next);
          else if (over) return { dropped: watch.dropped };
          else yield 10;
        }
      } finally {
        if (bus.observer === watch) bus.observer = null;
      }
    },
  },
]);
