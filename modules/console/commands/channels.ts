import { MODULATIONS, SOUND_OFFSETS_KHZ, type SoundKHz } from "../../../chips/signal.js";
import { PLAN_NAMES } from "../../broadcast/plans.js";
import type { Fitted } from "../../fitting/fitting.js";
import { autoTune, type ScanParts } from "../../operations/auto-tune.js";
import {
  chooseModulation,
  moveProgramme,
  removeProgramme,
  storeTuned,
  type StoreTunedParts,
  updateProgramme,
} from "../../operations/edit-programmes.js";
import { deepFreeze } from "../../support/freeze.js";
import { MAX_FINE_KHZ, MAX_PROGRAMMES, type Programme, type Programmes } from "../../tuning/programmes.js";
import type { Arguments } from "../arguments.js";
import type { Command } from "../command.js";

export interface ChannelCommandParts {
  readonly fitting: Fitted<ScanParts & StoreTunedParts>;
  readonly programmes: Programmes;
}

export type ChannelRow = Pick<Programme, "name" | "pictureKHz" | "colour" | "fieldHz" | "soundKHz"> &
  Partial<Programme> & { readonly number: number };

/** The owner's changes show only where there are some. */
export function channelRow(programmes: Programmes, number: number): ChannelRow {
  const { fineKHz, skip, forced, ...station } = programmes.get(number);
  return {
    number,
    ...station,
    fineKHz: fineKHz || undefined,
    skip: skip || undefined,
    forced: forced || undefined,
  };
}

function programmeNumber(args: Arguments): number {
  return args.whole("the programme's number", 1, MAX_PROGRAMMES);
}

function edit(
  name: string,
  usage: string,
  summary: string,
  read: (args: Arguments) => Partial<Programme>,
): Command<ChannelCommandParts> {
  return {
    name: `channel ${name}`,
    usage: `NUMBER ${usage}`,
    summary,
    *run({ parts, args }) {
      const number = programmeNumber(args);
      const changes = read(args);
      args.end();
      yield* updateProgramme(parts.fitting.require(), number, changes).save();
      return channelRow(parts.programmes, number);
    },
  };
}

export const CHANNEL_COMMANDS = deepFreeze<Command<ChannelCommandParts>[]>([
  {
    name: "scan",
    usage: "PLAN|sweep [add]",
    summary: "find stations, and replace the list or add to it",
    run({ parts, args, report }) {
      const word = args.word("a plan, or sweep,");
      const add = args.peek() !== undefined && args.choice("mode", ["add", "replace"]) === "add";
      args.end();
      const plan = word.toLowerCase() === "sweep" ? undefined : word;
      return autoTune(parts.fitting.require(), { plan, add }, report);
    },
  },
  { name: "plans", summary: "the channel plans", answer: () => ({ plans: PLAN_NAMES }) },
  {
    name: "channels",
    summary: "the stored programmes",
    *run({ parts: { programmes }, args, row }) {
      args.end();

      for (let number = 1; number <= programmes.count; number++) yield* row(channelRow(programmes, number));
      return { count: programmes.count };
    },
  },
  edit("rename", "NAME", "name a programme", (args) => ({ name: args.word("the name") })),
  edit("skip", "on|off", "leave it out of up and down", (args) => ({
    skip: args.isOn(),
  })),
  edit("fine", "KHZ", "tune beside the carrier, without AFC; 0 ends that", (args) => ({
    fineKHz: args.whole("the offset in kHz", -MAX_FINE_KHZ, MAX_FINE_KHZ),
  })),
  edit("sound", "KHZ", "set its sound system", (args) => ({
    soundKHz: Number(args.choice("sound offset", SOUND_OFFSETS_KHZ.map(String))) as SoundKHz,
  })),
  {
    name: "channel modulation",
    usage: "NUMBER default|negative|positive",
    summary: "set its vision modulation; system L's is positive",
    *run({ parts, args }) {
      const number = programmeNumber(args);
      const choice = args.choice("modulation", ["default", ...MODULATIONS]);
      args.end();
      yield* chooseModulation(parts.fitting.require(), number, choice).save();
      return channelRow(parts.programmes, number);
    },
  },
  {
    name: "channel move",
    usage: "NUMBER TO",
    summary: "give a programme another number",
    *run({ parts, args }) {
      const from = programmeNumber(args);
      const to = args.whole("its new number", 1, MAX_PROGRAMMES);
      args.end();
      yield* moveProgramme(parts.fitting.require(), from, to).save();
      return channelRow(parts.programmes, to);
    },
  },
  {
    name: "channel delete",
    usage: "NUMBER",
    summary: "remove a programme; those after it move up",
    *run({ parts, args }) {
      const number = programmeNumber(args);
      args.end();
      yield* removeProgramme(parts.fitting.require(), number).save();
      return { count: parts.programmes.count };
    },
  },
  {
    name: "channel store",
    usage: "[NAME]",
    summary: "add what was tuned by hand to the list",
    *run({ parts, args }) {
      const name = args.optionalWord();
      args.end();
      const number = yield* storeTuned(parts.fitting.require(), name);
      return channelRow(parts.programmes, number);
    },
  },
]);
