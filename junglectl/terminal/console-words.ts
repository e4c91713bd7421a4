/** What Tab offers in the console. It comes from the set's own help, so it suits any version and any board. */
import { COLOUR_SYSTEMS } from "../../chips/signal.js";
import { PLAN_NAMES } from "../../modules/broadcast/plans.js";
import type { ControlRow } from "../../modules/console/commands/controls.js";
import { KEYS } from "../../modules/hardware/keys.js";
import { PICTURE_PRESET_NAMES } from "../../modules/picture/picture-presets.js";
import { Refusal } from "../../modules/support/refusal.js";
import type { Connection } from "../link/connection.js";
import type { NextWords } from "./line-prompt.js";

type Control = Pick<ControlRow, "name" | "labels">;

const TAKE_A_CONTROL = ["get", "set", "try", "adjust"];

export async function learnWords(connection: Connection): Promise<NextWords> {
  const rowsOf = <Row>(line: string): Promise<Row[]> =>
    connection.list<Row>(line).then(
      ({ rows }) => rows,
      // A set with no profile has no controls.
      (error) => (error instanceof Refusal ? [] : Promise.reject(error)),
    );
  const help = await rowsOf<{ text: string }>("help");
  const usages = help.map(({ text }) => text.split("  ")[0]);
  return consoleWords(usages, await rowsOf<Control>("controls"));
}

/** Each usage is as help prints it: `field-rate [auto|50|60] [input=NAME]`. */
export function consoleWords(usages: readonly string[], controls: readonly Control[]): NextWords {
  const forms = usages.map((usage) => usage.replace(/[[\]]/g, "").trim().split(" "));
  const labelsOf = (name: string): readonly string[] =>
    controls.find((control) => control.name === name)?.labels ?? [];
  const inputs = labelsOf("mains-input").slice(1);

  function standsFor(word: string, typed: readonly string[]): readonly string[] {
    if (/^[a-z\d][a-z\d-]*$/.test(word)) return [word];
    if (word === "NAME" && typed[0] === "input") return inputs;
    if (TAKE_A_CONTROL.includes(typed[0]))
      return word === "NAME" ? controls.map(({ name }) => name) : labelsOf(typed[1]);
    const lists: Record<string, readonly string[]> = {
      COMMAND: forms.map(([name]) => name),
      KEY: KEYS,
      PLAN: PLAN_NAMES,
      PRESET: PICTURE_PRESET_NAMES,
      SYSTEM: COLOUR_SYSTEMS,
    };
    return lists[word.replace("...", "")] ?? [];
  }

  function optionsOf(part: string, typed: readonly string[]): string[] {
    const [name, values] = part.split("=");
    if (typed.some((word) => word.startsWith(`${name}=`))) return [];
    const choices = name === "input" ? inputs : values.split("|").flatMap((value) => standsFor(value, []));
    return (choices.length > 0 ? choices : [""]).map((choice) => `${name}=${choice}`);
  }

  return (given) => {
    const typed = given.map((word) => word.toLowerCase());
    const words = typed.filter((word) => !word.includes("="));
    return forms.flatMap((form) => {
      const places = form.filter((part) => !part.includes("="));
      const differs = (word: string, index: number): boolean =>
        /^[a-z-]+$/.test(places[index] ?? "") && places[index] !== word;
      if (words.some(differs)) return [];
      const next = places[words.length] ?? (places.at(-1)!.endsWith("...") ? places.at(-1) : undefined);
      if (next !== undefined) return next.split("|").flatMap((word) => standsFor(word, words));
      return form.filter((part) => part.includes("=")).flatMap((part) => optionsOf(part, typed));
    });
  };
}
