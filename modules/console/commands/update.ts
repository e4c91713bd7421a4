import { UPDATE_BAUDS } from "../../hardware/baud.js";
import { deepFreeze } from "../../support/freeze.js";
import { pickName } from "../../support/suggest.js";
import type { Updater } from "../../update/updater.js";
import { parseWhole } from "../arguments.js";
import type { Command } from "../command.js";

export interface UpdateCommandParts {
  readonly updater: Updater;
}

export const UPDATE_COMMANDS = deepFreeze<Command<UpdateCommandParts>[]>([
  {
    name: "firmware",
    summary: "the running version, the one before it, and how the last update ended",
    answer({ parts, args }) {
      args.end();
      return parts.updater.state;
    },
  },
  {
    name: "update",
    usage: "[older] [baud=RATE] [inflates-to=BYTES]",
    summary: "go to standby and take new firmware by YMODEM",
    answer({ parts, args }) {
      const allowOlder = args.peek() !== undefined && args.choice("word", ["older"]) === "older";
      const baud = args.option("baud");
      const length = args.option("inflates-to");
      args.end();
      parts.updater.begin({
        allowOlder,
        baud: baud === undefined ? undefined : Number(pickName("baud rate", baud, UPDATE_BAUDS.map(String))),
        inflatesTo: length === undefined ? undefined : parseWhole("inflates-to", length, 1, 2 ** 31),
      });
      // In lower case: a sender that is already listening takes a capital C or G for its cue.
      return { ready: "send the file by ymodem within a minute, or press ctrl-c" };
    },
  },
  {
    name: "rollback",
    summary: "go to standby and restart with the firmware from before the last update",
    *run({ parts, args }) {
      args.end();
      return { version: yield* parts.updater.rollBack() };
    },
  },
]);
