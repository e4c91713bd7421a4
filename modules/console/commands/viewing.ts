import { COLOUR_SYSTEMS, type FieldHz } from "../../../chips/signal.js";
import { findChannel } from "../../broadcast/plans.js";
import { systemNamed } from "../../detection/system-names.js";
import type { Fitted } from "../../fitting/fitting.js";
import {
  carrierSource,
  type ColourParts,
  forceColour,
  holdFieldRate,
  inputSource,
  programmeSource,
  type TunerWatchParts,
  watch,
} from "../../operations/watching.js";
import type { Settings } from "../../settings/settings.js";
import { deepFreeze, freezeGenerators } from "../../support/freeze.js";
import { pickName } from "../../support/suggest.js";
import type { Work } from "../../support/tasks.js";
import { requireFrontEnd } from "../../tuning/front-end.js";
import { MAX_PROGRAMMES } from "../../tuning/programmes.js";
import type { Source } from "../../viewing/sources.js";
import { parseWhole } from "../arguments.js";
import type { Command } from "../command.js";
import { type Status, statusOf, type StatusParts } from "../status.js";

export type ViewingCommandParts = StatusParts & {
  readonly fitting: Fitted<TunerWatchParts & ColourParts & { readonly settings: Settings }>;
};

function* statusOnceSettled(parts: ViewingCommandParts): Work<Status> {
  const { viewer, settings } = parts.fitting.require();
  yield* viewer.settled();
  yield* settings.flush();
  return statusOf(parts);
}

function* show(parts: ViewingCommandParts, source: Source): Work<Status> {
  watch(parts.fitting.require(), source);
  return yield* statusOnceSettled(parts);
}

export const VIEWING_COMMANDS = deepFreeze<Command<ViewingCommandParts>[]>([
  {
    name: "input",
    usage: "NAME",
    summary: "watch an input",
    run({ parts, args }) {
      const source = inputSource(parts.fitting.require(), args.word("the input's name"));
      args.end();
      return show(parts, source);
    },
  },
  {
    name: "programme",
    usage: "NUMBER|up|down|previous",
    summary: "watch a stored programme; up and down pass over skipped ones",
    run({ parts, args }) {
      const fitted = parts.fitting.require();
      const word = args.word("the programme's number").toLowerCase();
      args.end();
      if (word === "previous") return show(parts, fitted.viewer.previous);
      requireFrontEnd(fitted);
      const programme =
        word === "up" || word === "down"
          ? fitted.sources.neighbour(word === "up" ? 1 : -1)
          : parseWhole("a programme", word, 1, MAX_PROGRAMMES);
      return show(parts, programmeSource(fitted, programme));
    },
  },
  {
    name: "tune",
    usage: "KHZ | CHANNEL plan=PLAN",
    summary: "watch a picture carrier that need not be stored",
    run({ parts, args }) {
      const fitted = parts.fitting.require();
      requireFrontEnd(fitted);
      const plan = args.option("plan");
      const word = args.word("the frequency or channel");
      args.end();
      const pictureKHz = plan
        ? findChannel(plan, word).pictureKHz
        : parseWhole("a frequency in kHz", word, 1, 1e6);
      return show(parts, carrierSource(fitted, pictureKHz));
    },
  },
  {
    name: "system",
    usage: "auto|none|SYSTEM",
    summary: "force the colour system of this programme or input",
    *run({ parts, args }) {
      const fitted = parts.fitting.require();
      const choices = ["auto", "none", ...COLOUR_SYSTEMS] as const;
      const typed = args.word(`system (${choices.join(", ")})`);
      const choice = systemNamed(typed) ?? pickName("system", typed, choices);
      args.end();
      forceColour(fitted, choice);
      return yield* statusOnceSettled(parts);
    },
  },
  {
    name: "field-rate",
    usage: "[auto|50|60] [input=NAME]",
    summary: "hold an input to one field rate, or tell which it is held to",
    *run({ parts, args }) {
      const fitted = parts.fitting.require();
      const { sources } = fitted;
      const input = sources.inputNamed(args.option("input") ?? sources.last.input).name;
      const choice = args.peek() === undefined ? undefined : args.choice("field rate", ["auto", "50", "60"]);
      args.end();
      if (choice) holdFieldRate(fitted, input, choice === "auto" ? null : (Number(choice) as FieldHz));
      yield* statusOnceSettled(parts);
      return { input, fieldRate: sources.heldHz(input) ?? "auto" };
    },
  },
  {
    name: "mute",
    usage: "on|off",
    summary: "silence the sound",
    answer({ parts, args }) {
      const muted = args.isOn();
      args.end();
      parts.fitting.require().viewer.muted = muted;
      return { muted };
    },
  },
]);

freezeGenerators(statusOnceSettled, show);
