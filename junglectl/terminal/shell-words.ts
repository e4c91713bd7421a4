/** What Tab offers in a shell. It reads the program's own commands, and never opens a port. */
import type { Command, Option } from "commander";
import { CHIP_NAMES, chipInfo } from "../../chips/catalogue/processors.js";
import { COLOUR_SYSTEMS } from "../../chips/signal.js";
import { PARTS } from "../../modules/backup/parts.js";
import { PLAN_NAMES } from "../../modules/broadcast/plans.js";
import { preferencesFor, type Setting } from "../../modules/controls/preferences.js";
import { KEYS } from "../../modules/hardware/keys.js";
import { PICTURE_PRESET_NAMES } from "../../modules/picture/picture-presets.js";
import { listPorts } from "../link/ports.js";
import { readProfile } from "../link/profile.js";
import { referenceBoard } from "../simulation/reference-boards.js";

/** The shell knows best how to offer and quote these. */
export const FILES = "files";
type Offer = readonly string[] | typeof FILES;

const FILE_PLACEHOLDER = /file|photo|folder|capture|image/i;
const OFF_ON = ["off", "on"];

/** By an option's flag, by a command and its argument, or by an argument alone. */
const VALUES: Readonly<Record<string, readonly string[]>> = {
  "--chip": CHIP_NAMES,
  "--field-hz": ["50", "60"],
  "--only": PARTS,
  "--plan": PLAN_NAMES,
  chip: CHIP_NAMES,
  key: KEYS,
  keys: KEYS,
  state: OFF_ON,
  "field-rate rate": ["auto", "50", "60"],
  "modulation kind": ["default", "negative", "positive"],
  "pattern name": ["none", "black", "white", "cross"],
  "picture preset": PICTURE_PRESET_NAMES,
  "power action": [...OFF_ON, "clear"],
  "programme number": ["up", "down", "previous"],
  "system name": ["auto", "none", ...COLOUR_SYSTEMS],
};

/** Those of the reference boards, narrowed to one if the line names its chip. */
function likelySettings(typed: readonly string[]): Setting[] {
  const named = CHIP_NAMES.filter((chip) => typed.includes(chip));
  return (named.length > 0 ? named : CHIP_NAMES).flatMap((chip) => {
    const { controls } = chipInfo(chip);
    return [...controls, ...preferencesFor(readProfile(referenceBoard(chip).profile), controls)];
  });
}

function likelyInputs(): string[] {
  return CHIP_NAMES.flatMap((chip) =>
    readProfile(referenceBoard(chip).profile).inputs.map(({ name }) => name),
  );
}

async function optionValues({ long, flags, argChoices }: Option): Promise<Offer> {
  if (long === "--input") return likelyInputs();
  if (long === "--port") {
    const ports = await listPorts().catch(() => []);
    return ports.length > 0 ? ports.map(({ path }) => path) : FILES;
  }
  return argChoices ?? VALUES[long!] ?? (FILE_PLACEHOLDER.test(flags.replace(long!, "")) ? FILES : []);
}

function argumentValues(command: Command, given: readonly string[], typed: readonly string[]): Offer {
  const all = command.registeredArguments;
  const argument = all[given.length] ?? (all.at(-1)?.variadic ? all.at(-1) : undefined);
  if (!argument) return [];
  const place = `${command.name()} ${argument.name()}`;
  if (place === "input name") return likelyInputs();
  if (/^(get|set|try) name$/.test(place) && !command.parent?.parent)
    return likelySettings(typed).map(({ name }) => name);
  if (/^(set|try) value$/.test(place))
    return likelySettings(typed).flatMap(({ name, labels = [] }) => (name === given[0] ? labels : []));
  const known = argument.argChoices ?? VALUES[place] ?? VALUES[argument.name()];
  return known ?? (FILE_PLACEHOLDER.test(argument.name()) ? FILES : []);
}

async function offer(program: Command, typed: readonly string[], begun: string): Promise<Offer> {
  const help = program.createHelp();
  help.showGlobalOptions = true;
  let command = program;
  const options = (): Option[] => [...help.visibleOptions(command), ...help.visibleGlobalOptions(command)];
  const given: string[] = [];
  let awaited: Option | undefined;
  for (const word of typed) {
    if (awaited) awaited = undefined;
    else if (word.startsWith("--"))
      awaited = options().find(({ long, required }) => required && long === word);
    else if (word !== "help" || command.commands.length === 0) {
      const member = given.length === 0 && command.commands.find((each) => each.name() === word);
      if (member) command = member;
      else given.push(word);
    }
  }
  if (awaited) return optionValues(awaited);
  if (begun.startsWith("-")) return options().map(({ long }) => long!);
  const members = given.length === 0 ? help.visibleCommands(command) : [];
  return members.length > 0 ? members.map((member) => member.name()) : argumentValues(command, given, typed);
}

/** `words` follow "junglectl" on the line, and the last is the one being typed, which may be empty. */
export async function completeWords(program: Command, words: readonly string[]): Promise<Offer> {
  // Bash makes three words of --chip=NAME, and the other shells one.
  const parts = words.flatMap((word) => /^(--[\w-]+)=(.*)/.exec(word)?.slice(1) ?? [word]);
  const last = parts.pop() ?? "";
  const begun = last === "=" ? "" : last;
  const lead = /^--[\w-]+=/.exec(words.at(-1) ?? "")?.[0] ?? "";
  const typed = parts.filter((word) => word !== "=");
  const offered = await offer(program, typed, begun);
  if (offered === FILES) return FILES;
  const hits = offered.filter((word) => word.toLowerCase().startsWith(begun.toLowerCase()));
  return [...new Set(hits)].map((word) => lead + word);
}
