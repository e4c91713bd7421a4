import { COLOUR_SYSTEMS } from "../../../chips/signal.js";
import { findChannel } from "../../broadcast/plans.js";
import { decodableSystems } from "../../detection/systems.js";
import { deepFreeze, freezeGenerators } from "../../support/freeze.js";
import { Refusal, wrongUse } from "../../support/refusal.js";
import type { Work } from "../../support/tasks.js";
import type { Television } from "../../television.js";
import { MAX_PROGRAMMES } from "../../tuning/programmes.js";
import type { Source } from "../../viewing/sources.js";
import { parseWhole } from "../arguments.js";
import type { Command } from "../command.js";
import { type Status, statusOf } from "../status.js";
import { PANEL_COMMANDS } from "./panel.js";
import { REMOTE_COMMANDS } from "./remote.js";

function* show(television: Television, source: Source): Work<Status> {
  const receiver = television.requireReceiver();
  receiver.requireIdle();
  receiver.viewer.choose(source);
  yield* receiver.viewer.settled();
  return statusOf(television);
}

export const VIEWING_COMMANDS = deepFreeze<Command[]>([
  {
    name: "input",
    usage: "NAME",
    summary: "watch an input",
    run({ television, args }) {
      const { sources } = television.requireReceiver();
      const { name } = sources.inputNamed(args.word("the input's name"));
      args.end();
      return show(television, { ...sources.last, input: name });
    },
  },
  {
    name: "programme",
    usage: "NUMBER|up|down|previous",
    summary: "watch a stored programme; up and down pass over skipped ones",
    run({ television, args }) {
      const receiver = television.requireReceiver();
      const word = args.word("the programme's number").toLowerCase();
      args.end();
      if (word === "previous") return show(television, receiver.viewer.previous);
      receiver.requireFrontEnd();
      const programme =
        word === "up" || word === "down"
          ? receiver.sources.neighbour(word === "up" ? 1 : -1)
          : parseWhole("a programme", word, 1, MAX_PROGRAMMES);
      television.settings.programmes.get(programme);
      return show(television, { input: "tuner", programme });
    },
  },
  {
    name: "tune",
    usage: "KHZ | CHANNEL plan=PLAN",
    summary: "watch a picture carrier that need not be stored",
    run({ television, args }) {
      const { tuner } = television.requireReceiver().requireFrontEnd();
      const plan = args.option("plan");
      const word = args.word("the frequency or channel");
      args.end();
      const pictureKHz = plan
        ? findChannel(plan, word).pictureKHz
        : parseWhole("a frequency in kHz", word, 1, 1e6);
      if (!tuner.covers(pictureKHz)) {
        throw wrongUse(
          `${pictureKHz} kHz is outside the tuner's ${tuner.lowestKHz} to ${tuner.highestKHz} kHz`,
        );
      }
      return show(television, { input: "tuner", programme: 0, pictureKHz });
    },
  },
  {
    name: "system",
    usage: "auto|none|SYSTEM",
    summary: "force the colour system of this programme or input",
    *run({ television, args }) {
      const receiver = television.requireReceiver();
      const { board, sources, viewer } = receiver;
      const choice = args.choice("system", ["auto", "none", ...COLOUR_SYSTEMS]);
      args.end();
      receiver.requireIdle();
      const systems: string[] = decodableSystems(board, 50);
      if (systems.length === 0) throw new Refusal(`the ${board.chip.name} has no colour system to choose`);
      if (choice !== "auto" && choice !== "none" && !systems.includes(choice)) {
        throw new Refusal(`this board cannot decode ${choice}`);
      }
      sources.remember(
        viewer.source,
        choice === "auto" ? { forced: false } : { forced: true, colour: choice },
      );
      return yield* show(television, viewer.source);
    },
  },
  {
    name: "mute",
    usage: "on|off",
    summary: "silence the sound",
    answer({ television, args }) {
      const muted = args.isOn();
      args.end();
      television.requireReceiver().viewer.muted = muted;
      return { muted };
    },
  },
  ...PANEL_COMMANDS,
  ...REMOTE_COMMANDS,
]);

freezeGenerators(show);
