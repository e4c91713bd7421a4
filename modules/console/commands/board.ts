import type { JsonGate } from "../../backup/json-gate.js";
import type { Settings } from "../../settings/settings.js";
import { deepFreeze } from "../../support/freeze.js";
import type { Work } from "../../support/tasks.js";
import type { Command } from "../command.js";
import { statusOf, type StatusParts } from "../status.js";

export type BoardCommandParts = StatusParts & {
  readonly fitting: { load(profile: unknown): Work };
  readonly jsonGate: JsonGate;
  readonly settings: Settings;
};

export const BOARD_COMMANDS = deepFreeze<Command<BoardCommandParts>[]>([
  {
    name: "board",
    summary: "the stored board profile",
    answer({ parts, args }) {
      args.end();
      const { root } = parts.settings.board;
      return { profile: Object.keys(root).length > 0 ? root : null };
    },
  },
  {
    name: "board load",
    usage: "{JSON}",
    summary: "store a board profile; the set goes to standby",
    *run({ parts, args }) {
      const profile = yield* parts.jsonGate.parse(args.jsonText("the profile"), "the profile");
      args.end();
      yield* parts.fitting.load(profile);
      return statusOf(parts);
    },
  },
]);
