import { geometryOf } from "../../alignment/offsets.js";
import { type PresetParts, Presets } from "../../alignment/presets.js";
import { readOffsets } from "../../backup/alignment-section.js";
import type { Fitted } from "../../fitting/fitting.js";
import { deepFreeze } from "../../support/freeze.js";
import { JsonReader } from "../../support/json-reader.js";
import type { Work } from "../../support/tasks.js";
import type { Sources } from "../../viewing/sources.js";
import type { Viewer } from "../../viewing/viewer.js";
import type { JsonGate } from "../../backup/json-gate.js";
import type { Command } from "../command.js";

export interface PresetCommandParts {
  readonly fitting: Fitted<PresetParts & { readonly sources: Sources; readonly viewer: Viewer }>;
  readonly jsonGate: JsonGate;
}

function namesOf(presets: Presets): string[] {
  return presets.all.map(({ name }) => name);
}

function presetCommand(
  action: string,
  usage: string,
  summary: string,
  act: (presets: Presets, name: string, input: string) => Work,
): Command<PresetCommandParts> {
  const takesName = usage.startsWith("NAME");
  return {
    name: `preset ${action}`,
    usage,
    summary,
    *run({ parts, args }) {
      const fitted = parts.fitting.require();
      const presets = new Presets(fitted);
      const input = fitted.sources.inputNamed(args.option("input") ?? fitted.viewer.source.input).name;
      const name = takesName ? args.word("the preset's name") : "";
      args.end();
      yield* act(presets, name, input);
      return { presets: namesOf(presets) };
    },
  };
}

export const PRESET_COMMANDS = deepFreeze<Command<PresetCommandParts>[]>([
  {
    name: "presets",
    summary: "the named geometry presets, and the inputs that have each",
    *run({ parts, args, row }) {
      args.end();
      const presets = new Presets(parts.fitting.require());
      for (const preset of presets.all) {
        const inputs = presets.inputsOf(preset);
        yield* row({
          name: preset.name,
          offsets: preset.offsets,
          inputs: inputs.length > 0 ? inputs : undefined,
        });
      }
      return {};
    },
  },
  presetCommand(
    "save",
    "NAME [input=NAME]",
    "keep an input's geometry under a name",
    (presets, name, input) => presets.keep(name, input),
  ),
  presetCommand("use", "NAME [input=NAME]", "give an input that geometry", (presets, name, input) =>
    presets.use(name, input),
  ),
  presetCommand(
    "next",
    "[input=NAME]",
    "give an input the next preset, as the key does",
    (presets, _, input) => presets.next(input).save(),
  ),
  presetCommand("own", "[input=NAME]", "give an input back the geometry set by hand", (presets, _, input) =>
    presets.choose("own", input).save(),
  ),
  presetCommand("none", "[input=NAME]", "give an input the common geometry", (presets, _, input) =>
    presets.useNone(input),
  ),
  presetCommand("delete", "NAME", "remove a preset", (presets, name) => presets.remove(name)),
  {
    name: "preset put",
    usage: "NAME {JSON}",
    summary: "store a preset from its offsets, as presets lists them",
    *run({ parts, args }) {
      const name = args.word("the preset's name");
      const json = yield* parts.jsonGate.parse(args.jsonText("the offsets"), "the offsets");
      args.end();
      const geometry = geometryOf(parts.fitting.require().controls);
      const offsets = yield* readOffsets(new JsonReader(json, "offsets"), geometry);
      const presets = new Presets(parts.fitting.require());
      yield* presets.put({ name, offsets });
      return { presets: namesOf(presets) };
    },
  },
]);
