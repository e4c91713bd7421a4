import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { CHIP_NAMES } from "../../../chips/catalogue/processors.js";
import { isObject } from "../../../modules/support/json-reader.js";
import { decodeText } from "../../files/encoding.js";
import { MAX_JSON_BYTES } from "../../files/json.js";
import { commandLine } from "../../link/client.js";
import { useBench } from "../bench.js";
import { ConfirmButton } from "../parts/confirm-button.js";
import { Choice, FileButton } from "../parts/fields.js";
import { download, readFile } from "../parts/files.js";
import { Panel } from "../parts/layout.js";
import { Problem } from "../parts/text.js";
import { useAction } from "../parts/use-action.js";
import { askStoredProfile } from "../../link/profile.js";
import { useQuery } from "../parts/use-query.js";
import { keep, recall } from "../storage.js";
import { checkProfile } from "./check-profile.js";

const WRAP_COLUMNS = 56;

/** Short objects stay on one line, so that a whole profile fits the screen. */
function layOut(value: unknown, indent = ""): string {
  const isList = Array.isArray(value);
  if (!isList && !isObject(value)) return JSON.stringify(value);
  const items = Object.entries(value).map(
    ([key, item]) => `${isList ? "" : `${JSON.stringify(key)}: `}${layOut(item, `${indent}  `)}`,
  );
  const [open, close] = isList ? "[]" : "{}";
  const flat = `${open} ${items.join(", ")} ${close}`;
  return flat.length <= WRAP_COLUMNS
    ? flat
    : `${open}\n${items.map((item) => `${indent}  ${item}`).join(",\n")}\n${indent}${close}`;
}

interface EditorProps {
  readonly text: string;
  readonly fault?: { readonly line: number; readonly problem: string };
  readonly onInput: (text: string) => void;
}

/** A copy of the text lies unseen behind the text area, to give it its size, line numbers and the error's place. */
function Editor({ text, fault, onInput }: EditorProps): VNode {
  return (
    <div class="editor">
      <div>
        <ol>
          {text.split("\n").map((line, index) => (
            <li class={index + 1 === fault?.line ? "wrong" : undefined}>
              <span aria-hidden="true">{line} </span>
              {index + 1 === fault?.line && (
                <p id="profile-problem" role="alert">
                  Line {fault.line}: {fault.problem}
                </p>
              )}
            </li>
          ))}
        </ol>
        <textarea
          aria-label="Profile JSON"
          aria-invalid={fault !== undefined}
          aria-errormessage="profile-problem"
          wrap="off"
          spellcheck={false}
          value={text}
          onInput={(event) => onInput(event.currentTarget.value)}
        />
      </div>
    </div>
  );
}

export function BoardView(): VNode {
  const { connection, simulation, status } = useBench();
  const stored = useQuery(() => askStoredProfile(connection));
  // A draft for a simulated set must not turn up as one for a real set.
  const draftKey = `draft.${simulation ? simulation.choice.chip : "real"}`;
  const draft = useSignal(recall(draftKey, (kept) => JSON.parse(kept) as string | null) ?? null);
  useEffect(() => draft.subscribe((edited) => keep(draftKey, JSON.stringify(edited))), []);
  const action = useAction();
  const text = draft.value ?? (stored.value ? layOut(stored.value) : "");
  const verdict = checkProfile(text);
  const valid = "profile" in verdict ? verdict : undefined;
  const fitted = status.value?.chip;

  async function store(): Promise<string> {
    await connection.ask(commandLine(["board", "load", valid!.profile]));
    // Other wiring replaces a simulated set, and this view with it, as soon as anything is read again.
    if (draft.value === text) keep(draftKey, "null");
    await stored.reload();
    if (draft.value === text) draft.value = null;
    return "the profile is stored, and the set is in standby";
  }

  async function open(file: File): Promise<void> {
    draft.value = await readFile(file, MAX_JSON_BYTES, (bytes) =>
      decodeText(bytes, "refuse").replace(/\r\n?/g, "\n"),
    );
  }

  const question =
    fitted && valid?.chip !== fitted
      ? `The set has been running as an ${fitted}, and this profile is for the ${valid?.chip}. The wrong chip's map can harm the tube. Store it?`
      : "Store this profile? The set goes to standby.";
  return (
    <Panel
      title="Board profile"
      note="The chip, pins, tuner and limits of this chassis. It is checked as you type."
    >
      <div class="row">
        <ConfirmButton
          primary
          disabled={!valid || draft.value === null || action.busy}
          question={question}
          onConfirm={() => action.run(store)}
        >
          Store in the set
        </ConfirmButton>
        <ConfirmButton
          disabled={draft.value === null}
          question="Drop your edits?"
          onConfirm={() => (draft.value = null)}
        >
          Drop edits
        </ConfirmButton>
        <FileButton label="Open file" onFile={(file) => action.run(() => open(file))} />
        <button onClick={() => download("board.json", `${text.trimEnd()}\n`)}>Save file</button>
        {draft.value === null && (
          <Choice
            bare
            label="Start from a reference board"
            value=""
            options={["", ...CHIP_NAMES]}
            show={(chip) => chip.toUpperCase() || "Reference board…"}
            onChange={(chip) => (draft.value = layOut(REFERENCE_PROFILES[chip]))}
          />
        )}
      </div>
      {text && "problem" in verdict && (
        <p class="caution">
          It cannot be stored until line {verdict.line} is mended: {verdict.problem}
        </p>
      )}
      <Problem text={stored.problem} />
      {action.outcome}
      {valid?.warnings.map((warning) => (
        <p class="caution">{warning}.</p>
      ))}
      <Editor
        text={text}
        fault={text && "problem" in verdict ? verdict : undefined}
        onInput={(edited) => (draft.value = edited)}
      />
    </Panel>
  );
}
