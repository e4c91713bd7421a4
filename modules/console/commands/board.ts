import { deepFreeze } from "../../support/freeze.js";
import { parseJsonInSteps } from "../../support/parse-json.js";
import type { Command } from "../command.js";
import { statusOf } from "../status.js";

export const BOARD_COMMANDS = deepFreeze<Command[]>([
  {
    name: "board",
    summary: "the stored board profile",
    answer({ television, args }) {
      args.end();
      const { root } = television.settings.board;
      return { profile: Object.keys(root).length > 0 ? root : null };
    },
  },
  {
    name: "board load",
    usage: "{JSON}",
    summary: "store a board profile; the set goes to standby",
    *run({ television, args }) {
      const profile = yield* parseJsonInSteps(args.jsonText("the profile"), "the profile");
      args.end();
      yield* television.loadBoard(profile);
      return statusOf(television);
    },
  },
]);
