import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { MAX_JSON_BYTES, parseJsonFile } from "../../files/json.js";
import { type PresetFile, readPresetFile, writePresetFile } from "../../files/preset-file.js";
import { commandLine } from "../../link/client.js";
import { checkPresetChip, listPresets, offsetsInWords, type PresetRow } from "../../link/presets.js";
import { useBench } from "../bench.js";
import { ConfirmButton } from "../parts/confirm-button.js";
import { Choice, FileButton } from "../parts/fields.js";
import { download, readFile } from "../parts/files.js";
import { Panel, Table } from "../parts/layout.js";
import { Problem } from "../parts/text.js";
import { useAction } from "../parts/use-action.js";
import { useProfile } from "../parts/use-profile.js";
import { useQuery } from "../parts/use-query.js";

/** The remote's key changes them too. */
const READ_EVERY_MS = 2000;

export function PresetsView(): VNode {
  const { connection, status } = useBench();
  const listing = useQuery(() => listPresets(connection), READ_EVERY_MS);
  const inputs = useProfile()?.inputs.map(({ name }) => name) ?? [];
  const chosenInput = useSignal<string | null>(null);
  const newName = useSignal("");
  const opened = useSignal<PresetFile | null>(null);
  const action = useAction();
  const presets = listing.value ?? [];
  const input = chosenInput.value ?? status.value?.source ?? inputs[0];
  const name = newName.value.trim();
  const isFree = (wanted: string): boolean =>
    !presets.some((preset) => preset.name.toLowerCase() === wanted.toLowerCase());
  const send = (words: string[], success: string): Promise<void> =>
    action.send(commandLine(["preset", ...words], { input }), success);

  async function open(file: File): Promise<void> {
    opened.value = null;
    opened.value = await readFile(file, MAX_JSON_BYTES, (bytes) =>
      checkPresetChip(readPresetFile(parseJsonFile(bytes)), status.value?.chip),
    );
  }

  async function add({ name, offsets }: PresetFile): Promise<string> {
    await connection.ask(commandLine(["preset", "put", name, offsets]));
    opened.value = null;
    return `the preset ${name} is stored`;
  }

  const rowOf = ({ name, offsets, inputs: users = [] }: PresetRow): (string | VNode)[] => [
    name,
    offsetsInWords(offsets[50]),
    offsetsInWords(offsets[60]),
    users.join(", "),
    <div class="tools">
      <button
        aria-label={`Use ${name}`}
        onClick={() => send(["use", name], `the input ${input} now has ${name}`)}
      >
        Use
      </button>
      <button
        aria-label={`Save ${name} as a file`}
        onClick={() =>
          download(`${name}.json`, writePresetFile({ name, chip: status.value!.chip!, offsets }))
        }
      >
        File
      </button>
      <ConfirmButton
        label={`Delete ${name}`}
        question={`Delete the preset ${name}?`}
        onConfirm={() => action.send(commandLine(["preset", "delete", name]))}
      >
        Delete
      </ConfirmButton>
    </div>,
  ];

  const file = opened.value;
  return (
    <Panel
      title="Geometry presets"
      note="A preset keeps an input's own size and position under a name, such as that of a games console. Set and save those under Controls first."
    >
      <div class="row">
        <Choice
          label="For the input"
          value={input}
          options={inputs}
          onChange={(chosen) => (chosenInput.value = chosen)}
        />
        <button onClick={() => send(["none"], `the input ${input} has the common geometry`)}>
          No preset
        </button>
        <button onClick={() => send(["own"], `the input ${input} has its own geometry`)}>
          Its own geometry
        </button>
      </div>
      {presets.length > 0 ? (
        <Table
          label="Presets"
          headings={["Preset", "50 Hz", "60 Hz", "In use on", ""]}
          rows={presets.map(rowOf)}
        />
      ) : (
        <p class="note">No preset is stored yet.</p>
      )}
      <div class="row">
        <label class="field">
          New preset's name
          <input value={newName.value} onInput={(event) => (newName.value = event.currentTarget.value)} />
        </label>
        <ConfirmButton
          primary
          disabled={name === ""}
          harmless={isFree(name)}
          question={`Replace the preset ${name}?`}
          onConfirm={() => send(["save", name], `the preset ${name} is stored`)}
        >
          Save as preset
        </ConfirmButton>
        <FileButton label="Open a preset file" onFile={(picked) => action.run(() => open(picked))} />
        {file && (
          <ConfirmButton
            harmless={isFree(file.name)}
            question={`Replace the preset ${file.name}?`}
            onConfirm={() => action.run(() => add(file))}
          >
            Add {file.name}
          </ConfirmButton>
        )}
      </div>
      <Problem text={listing.problem} />
      {action.outcome}
    </Panel>
  );
}
