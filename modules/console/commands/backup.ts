import { type JsonPart, type Part, PARTS, writePartInSteps } from "../../backup/parts.js";
import { deepFreeze } from "../../support/freeze.js";
import { asciiJson } from "../../support/text.js";
import type { Arguments } from "../arguments.js";
import type { Command } from "../command.js";

export const PIECE_CHARACTERS = 400;

function jsonPart(args: Arguments): JsonPart {
  return args.choice(
    "part",
    PARTS.filter((part) => part !== "channels"),
  );
}

export const BACKUP_COMMANDS = deepFreeze<Command[]>([
  {
    name: "backup",
    usage: "board|alignment|user|remote",
    summary: "one part of a backup, as pieces of JSON",
    *run({ television, args, row }) {
      const part = jsonPart(args);
      args.end();
      const json = asciiJson(yield* writePartInSteps(television, part));
      for (let start = 0; start < json.length; start += PIECE_CHARACTERS) {
        yield* row({ text: json.slice(start, start + PIECE_CHARACTERS) });
      }
      return {};
    },
  },
  {
    name: "restore begin",
    usage: "[PART...]",
    summary: "start staging a restore; with no part, drop what is staged",
    answer({ television, args }) {
      const parts: Part[] = [];
      while (args.peek() !== undefined) parts.push(args.choice("part", PARTS));
      args.end();
      television.restorer.begin(parts);
      return {};
    },
  },
  {
    name: "restore text",
    usage: 'PART "TEXT"',
    summary: "stage the next piece of a part's JSON",
    answer({ television, args }) {
      const part = jsonPart(args);
      const piece = args.word("the text");
      args.end();
      television.restorer.addText(part, piece);
      return {};
    },
  },
  {
    name: "restore channel",
    usage: "{JSON}",
    summary: "stage the next programme",
    answer({ television, args }) {
      const channel = args.json("the programme");
      args.end();
      television.restorer.addChannel(channel);
      return {};
    },
  },
  {
    name: "restore check",
    summary: "validate what is staged, and list what it would change",
    *run({ television, args, row }) {
      args.end();
      return { skipped: yield* television.restorer.check(row) };
    },
  },
  {
    name: "restore commit",
    summary: "save all that is staged, as one",
    *run({ television, args }) {
      args.end();
      yield* television.restorer.commit();
      return {};
    },
  },
]);
