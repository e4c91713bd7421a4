import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { type Part, PARTS } from "../../../modules/backup/parts.js";
import { parseJsonFile, MAX_JSON_BYTES } from "../../files/json.js";
import {
  type Parts,
  partsOf,
  pinsMovedBy,
  type Preview,
  readBackup,
  refuseOtherChip,
  stageRestore,
  TRIED_LEFT_OUT,
  warningsOn,
} from "../../link/backup.js";
import type { Connection } from "../../link/connection.js";
import { movedPinInWords } from "../../link/moved-pins.js";
import { useBench } from "../bench.js";
import { ConfirmButton } from "../parts/confirm-button.js";
import { Check, FileButton } from "../parts/fields.js";
import { download, readFile, withFile } from "../parts/files.js";
import { Meter, Panel, Table } from "../parts/layout.js";
import { counted, Problem } from "../parts/text.js";
import { type Action, useAction } from "../parts/use-action.js";

const PART_LABELS: Readonly<Record<Part, string>> = {
  board: "Board profile",
  alignment: "Alignment",
  user: "Picture and preferences",
  remote: "Remote",
  channels: "Programmes",
};

interface Opened {
  readonly file: File;
  readonly parts: Parts;
}

/** `parts` are those that were ticked when it was worked out. */
interface Staged extends Preview, Opened {
  readonly moves: readonly string[];
}

/** Hands the parts to the set for checking, and keeps them only if `commit` says so. */
async function restore(connection: Connection, parts: Parts, commit: boolean): Promise<Preview> {
  await connection.run(refuseOtherChip(connection.client, parts, "untick both to take the rest"));
  try {
    const preview = await connection.run(stageRestore(connection.client, parts));
    if (commit) await connection.ask("restore commit");
    return preview;
  } finally {
    // This frees the set's memory. If the line has gone, the error that matters is already on its way.
    await connection.ask("restore begin").catch(() => {});
  }
}

function ticked(parts: Parts, chosen: readonly Part[]): Parts {
  return Object.fromEntries(Object.entries(parts).filter(([part]) => chosen.includes(part as Part)));
}

function Restore({ chosen, action }: { chosen: readonly Part[]; action: Action }): VNode {
  const { connection } = useBench();
  const opened = useSignal<Opened | null>(null);
  const staged = useSignal<Staged | null>(null);

  async function preview({ file, parts: all }: Opened): Promise<string | void> {
    staged.value = null;
    const parts = ticked(all, chosen);
    if (Object.keys(parts).length === 0) return `${file.name} holds none of the ticked parts`;
    const found = await withFile(file, () => restore(connection, parts, false));
    if (found.changes.length === 0) return `the set already matches ${file.name}`;
    const moves = (await connection.run(pinsMovedBy(connection.client, parts))).map(movedPinInWords);
    staged.value = { ...found, file, parts, moves };
  }

  async function open(file: File): Promise<string | void> {
    leave();
    opened.value = {
      file,
      parts: await readFile(file, MAX_JSON_BYTES, (bytes) => partsOf(parseJsonFile(bytes))),
    };
    return preview(opened.value);
  }

  async function commit(parts: Parts): Promise<string> {
    const { changes } = await restore(connection, parts, true);
    leave();
    return `restored ${counted(changes.length, "setting")}`;
  }

  function leave(): void {
    opened.value = staged.value = null;
  }

  useLayoutEffect(() => {
    const file = opened.value;
    if (file) void action.run(() => preview(file));
  }, [chosen]);

  const { file, parts, changes = [], skipped = [], moves = [] } = staged.value ?? {};
  return (
    <Panel title="Restore" note="You see what would change first. The set then takes all of it or none.">
      <fieldset class="row" disabled={action.busy}>
        <FileButton
          label="Open a backup"
          disabled={chosen.length === 0}
          onFile={(picked) => action.run(() => open(picked))}
        />
        {parts && (
          <>
            <ConfirmButton
              primary
              harmless={moves.length === 0}
              question="The file is of a chassis with other wiring. Is this set wired as it says? If not, untick Board profile."
              onConfirm={() => action.run(() => commit(parts))}
            >
              Restore {counted(changes.length, "setting")}
            </ConfirmButton>

            <button onClick={leave}>Leave it</button>
          </>
        )}
      </fieldset>
      {action.busy && <Meter label="Sending it to the set" />}
      {action.outcome}
      {moves.map((move) => (
        <Problem text={`warning: this moves ${move}`} />
      ))}
      {parts && warningsOn(parts, changes).map((text) => <Problem text={`warning: ${text}`} />)}
      {skipped.length > 0 && <p class="note">Not on this board: {skipped.join(", ")}.</p>}
      {file && (
        <Table
          label="Changes"
          headings={["Setting", "Now", `In ${file.name}`]}
          rows={changes.map(({ path, from, to }) => [path, String(from ?? "–"), String(to ?? "–")])}
        />
      )}
    </Panel>
  );
}

export function BackupView(): VNode {
  const { connection, status } = useBench();
  const chosen = useSignal<readonly Part[]>(PARTS);
  const partsRead = useSignal(0);
  const restoring = useAction();
  const action = useAction();

  async function save(): Promise<string> {
    const backup = {};
    let remark = "";
    const onTried = (): unknown => (remark = `; ${TRIED_LEFT_OUT}`);
    partsRead.value = 0;
    for (const part of chosen.value) {
      Object.assign(backup, await connection.run(readBackup(connection.client, [part], onTried)));
      partsRead.value++;
    }
    const name = `jungle-${status.value?.chip ?? "set"}-${new Date().toISOString().slice(0, 10)}.json`;
    download(name, `${JSON.stringify(backup, null, 2)}\n`);
    return `saved as ${name}${remark}`;
  }

  const choose = (part: Part, wanted: boolean): unknown =>
    (chosen.value = PARTS.filter((other) => (other === part ? wanted : chosen.value.includes(other))));
  return (
    <>
      <Panel title="Parts" note="What a backup holds, and what a restore takes from one.">
        <fieldset class="row" disabled={action.busy || restoring.busy}>
          {PARTS.map((part) => (
            <Check
              label={PART_LABELS[part]}
              checked={chosen.value.includes(part)}
              onChange={(wanted) => choose(part, wanted)}
            />
          ))}
        </fieldset>
      </Panel>
      <Panel title="Back up" note="The same JSON file as the command line reads and writes.">
        <div class="row">
          <button
            class="primary"
            disabled={action.busy || chosen.value.length === 0}
            onClick={() => action.run(save)}
          >
            Save a backup
          </button>
        </div>
        {action.busy && (
          <Meter label="Reading the set" percent={(100 * partsRead.value) / chosen.value.length} />
        )}
        {action.outcome}
      </Panel>
      <Restore chosen={chosen.value} action={restoring} />
    </>
  );
}
