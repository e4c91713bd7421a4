import type { JsonGate } from "../../backup/json-gate.js";
import { type BackupParts, type JsonPart, type Part, PARTS, writePartInSteps } from "../../backup/parts.js";
import type { Restorer } from "../../backup/restorer.js";
import { deepFreeze } from "../../support/freeze.js";
import { asciiJson } from "../../support/text.js";
import type { Arguments } from "../arguments.js";
import type { Command } from "../command.js";

export interface BackupCommandParts extends BackupParts {
  readonly jsonGate: JsonGate;
  readonly restorer: Restorer;
}

export const PIECE_CHARACTERS = 400;

function jsonPart(args: Arguments): JsonPart {
  return args.choice(
    "part",
    PARTS.filter((part) => part !== "channels"),
  );
}

export const BACKUP_COMMANDS = deepFreeze<Command<BackupCommandParts>[]>([
  {
    name: "backup",
    usage: "board|alignment|user|remote",
    summary: "one part of a backup, as pieces of JSON",
    *run({ parts, args, row }) {
      const part = jsonPart(args);
      args.end();
      const json = asciiJson(yield* writePartInSteps(parts, part));
      for (let start = 0; start < json.length; start += PIECE_CHARACTERS) {
        yield* row({ text: json.slice(start, start + PIECE_CHARACTERS) });
      }
      return { leftOutTried: parts.settings[part].hasTrials || undefined };
    },
  },
  {
    name: "restore begin",
    usage: "[PART...]",
    summary: "start staging a restore; with no part, drop what is staged",
    answer({ parts, args }) {
      const names: Part[] = [];
      while (args.peek() !== undefined) names.push(args.choice("part", PARTS));
      args.end();
      parts.restorer.begin(names);
      return {};
    },
  },
  {
    name: "restore text",
    usage: 'PART "TEXT"',
    summary: "stage the next piece of a part's JSON",
    answer({ parts, args }) {
      const part = jsonPart(args);
      const piece = args.word("the text");
      args.end();
      parts.restorer.addText(part, piece);
      return {};
    },
  },
  {
    name: "restore channel",
    usage: "{JSON}",
    summary: "stage the next programme",
    *answerInSteps({ parts, args }) {
      const channel = yield* parts.jsonGate.parse(args.jsonText("the programme"), "the programme");
      args.end();
      parts.restorer.addChannel(channel);
      return {};
    },
  },
  {
    name: "restore check",
    summary: "validate what is staged, and list what it would change",
    *run({ parts, args, row }) {
      args.end();
      return { skipped: yield* parts.restorer.check(row) };
    },
  },
  {
    name: "restore commit",
    summary: "save all that is staged, as one",
    *run({ parts, args }) {
      args.end();
      yield* parts.restorer.commit();
      return {};
    },
  },
]);
