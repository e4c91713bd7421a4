import type { FieldRow } from "../../../chips/chip.js";
import type { Receiver } from "../../receiver.js";
import { deepFreeze, freezeGenerators } from "../../support/freeze.js";
import { Refusal } from "../../support/refusal.js";
import { pickName } from "../../support/suggest.js";
import type { Work } from "../../support/tasks.js";
import type { Television } from "../../television.js";
import { parseWhole } from "../arguments.js";
import { BusWatch } from "../bus-watch.js";
import type { Command } from "../command.js";

const DEFAULT_WATCH_SECONDS = 60;
const MAX_WATCH_SECONDS = 3600;

function inServiceMode(television: Television): Receiver {
  const receiver = television.requireReceiver();
  if (!television.serviceMode) throw new Refusal('raw writes need service mode; use "service on"');
  receiver.requireIdle();
  if (!receiver.power.supplied) throw new Refusal('the set is off; use "power on"');
  return receiver;
}

/** Returns the field, or the fields of the register, as sent. */
function* send({ picture, board }: Receiver, what: string | number): Work<FieldRow[]> {
  yield 0;
  if (!picture.reload()) throw new Refusal("the signal processor does not answer on the bus");
  return [...board.chip.registers.rows(what)];
}

export const REGISTER_COMMANDS = deepFreeze<Command[]>([
  {
    name: "service",
    usage: "on|off",
    summary: "allow raw writes, or forbid them and drop every override",
    answer({ television, args }) {
      const on = args.isOn();
      args.end();
      television.serviceMode = on;
      if (!on) television.receiver?.board.chip.registers.release();
      television.receiver?.picture.reload();
      return { serviceMode: on };
    },
  },
  {
    name: "registers",
    usage: "[FIELD]",
    summary: "the chip's fields as last sent, and its status as last read",
    *run({ television, args, row }) {
      const typed = args.optionalWord()?.replace(/[-_]/g, "") || undefined;
      args.end();
      const { board, power } = television.requireReceiver();
      for (const field of board.chip.registers.rows(typed)) yield* row(field);
      return { chip: board.chip.name, powered: power.supplied };
    },
  },
  {
    name: "registers set",
    usage: "FIELD VALUE",
    summary: "override one field until it is released; needs service mode",
    *answerInSteps({ television, args }) {
      const typed = args.word("the field");
      const value = args.whole("the value", 0, 255);
      args.end();
      const receiver = inServiceMode(television);
      const { chip, profile } = receiver.board;
      const name = chip.registers.overrideField(typed, value, profile.limits);
      return (yield* send(receiver, name))[0];
    },
  },
  {
    name: "registers write",
    usage: "SUB-ADDRESS BYTE",
    summary: "override a whole register; needs service mode",
    *answerInSteps({ television, args }) {
      const register = args.whole("the sub-address", 0, 255);
      const byte = args.whole("the byte", 0, 255);
      args.end();
      const receiver = inServiceMode(television);
      const { chip, profile } = receiver.board;
      chip.registers.overrideRegister(register, byte, profile.limits);
      const fields = yield* send(receiver, register);
      return { register, fields: Object.fromEntries(fields.map(({ name, value }) => [name, value])) };
    },
  },
  {
    name: "registers release",
    usage: "[FIELD]",
    summary: "give one field, or all, back to the firmware",
    answer({ television, args }) {
      const typed = args.optionalWord();
      args.end();
      const { board, picture } = television.requireReceiver();
      board.chip.registers.release(typed);
      picture.reload();
      return {};
    },
  },
  {
    name: "watch",
    usage: "[SECONDS] [show=changes|all]",
    summary: "the traffic on the I2C bus, decoded",
    *run({ television, args, row }) {
      const seconds = parseWhole(
        "the time",
        args.optionalWord() ?? `${DEFAULT_WATCH_SECONDS}`,
        1,
        MAX_WATCH_SECONDS,
      );
      const show = pickName("choice for show", args.option("show") ?? "changes", ["changes", "all"]);
      args.end();
      const receiver = television.requireReceiver();
      const { bus, clock } = receiver.board;
      if (bus.observer) throw new Refusal('the bus is being watched already; use "cancel"', "busy");
      const watch = new BusWatch(receiver.board, show === "all");
      const endMs = clock.nowMs() + 1000 * seconds;
      bus.observer = watch;
      try {
        for (;;) {
          const over = clock.nowMs() >= endMs || television.receiver !== receiver;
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

freezeGenerators(send);
