import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import type { RemoteRow } from "../../../modules/console/commands/remote.js";
import type { LessonResult } from "../../../modules/remote/lesson.js";
import type { Progress } from "../../../modules/support/progress.js";
import { commandLine } from "../../link/client.js";
import { readRemoteFile, remoteNameOf, teachKeys } from "../../link/remote-import.js";
import { type Placing, remarksOnUnplaced } from "../../remotes/placing.js";
import { useBench } from "../bench.js";
import { captureSource } from "../parts/capture-source.js";
import { ConfirmButton } from "../parts/confirm-button.js";
import { Entry, FileButton } from "../parts/fields.js";
import { withFile } from "../parts/files.js";
import { Meter, Panel, Table } from "../parts/layout.js";
import { counted, Problem, sentence } from "../parts/text.js";
import { useAction } from "../parts/use-action.js";
import { useQuery } from "../parts/use-query.js";

function TaughtRemotes(): VNode {
  const { connection } = useBench();
  const listing = useQuery(() => connection.list<RemoteRow, { obeysDefault: boolean }>("remotes"));
  const action = useAction();
  const rows = listing.value?.rows ?? [];
  const names = [...new Set(rows.map(({ remote }) => remote))];
  const cells = (name: string): (VNode | string)[] => [
    name,
    rows.flatMap(({ remote, key }) => (remote === name ? key : [])).join(", "),
    <ConfirmButton
      label={`Forget ${name}`}
      question={`Stop obeying the remote ${name}?`}
      onConfirm={() => action.send(commandLine(["remote", "forget", name]))}
    >
      Forget
    </ConfirmButton>,
  ];
  const builtIn = listing.value?.summary.obeysDefault
    ? "The set obeys its built-in codes, which are LG's."
    : undefined;
  return (
    <Panel title="Taught remotes" note={builtIn}>
      <Problem text={listing.problem} />
      {names.length > 0 ? (
        <Table label="Taught remotes" headings={["Remote", "Keys", ""]} rows={names.map(cells)} />
      ) : (
        <p>No remote has been taught.</p>
      )}
      {action.outcome}
    </Panel>
  );
}

function Lesson(): VNode {
  const { connection } = useBench();
  const [action, cancelling] = [useAction(), useAction()];
  const name = useSignal("");
  const progress = useSignal<Progress | null>(null);

  async function teach(): Promise<string> {
    progress.value = null;
    const line = commandLine(["remote", "learn", name.value || undefined]);
    const result = await connection.ask<LessonResult>(line, (latest) => (progress.value = latest));
    return `saved ${counted(result.keys.length, "key")} as ${result.name}`;
  }

  return (
    <Panel
      title="Teach key by key"
      note="Point the remote at the set and press each key as it is asked for. Wait 10 s to pass over a key; four such keys in a row end the lesson, as does Back on a remote that the set knows."
    >
      <fieldset class="row" disabled={action.busy}>
        <Entry
          label="Name of the remote"
          size={20}
          value={name.value}
          onCommit={(text) => (name.value = text)}
        />
        <button onClick={() => action.run(teach)}>Start teaching</button>
      </fieldset>
      {action.busy && (
        <div class="row">
          <Meter label={sentence(progress.value?.detail ?? "starting")} percent={progress.value?.percent} />
          <button onClick={() => cancelling.send("cancel remote")}>Cancel</button>
        </div>
      )}
      {action.outcome}
    </Panel>
  );
}

function RemoteFile(): VNode {
  const { connection } = useBench();
  const action = useAction();
  const name = useSignal("");
  const placing = useSignal<Placing | null>(null);

  async function read(file: File): Promise<void> {
    placing.value = null;
    name.value = remoteNameOf(file.name);
    placing.value = await withFile(file, () => readRemoteFile(captureSource(file)));
  }

  async function store({ placed }: Placing): Promise<string> {
    await connection.run(teachKeys(connection.client, name.value, placed));
    placing.value = null;
    return `saved ${counted(placed.length, "key")} as ${name.value}`;
  }

  const found = placing.value;
  return (
    <Panel
      title="Teach from a file"
      note="A Flipper Zero's .ir file, parsed or raw, has all the keys of one remote."
    >
      <fieldset class="row" disabled={action.busy}>
        <FileButton label="Open a remote's file" onFile={(file) => action.run(() => read(file))} />
        {found && (
          <>
            <Entry label="Save as" size={20} value={name.value} onCommit={(text) => (name.value = text)} />
            <button class="primary" onClick={() => action.run(() => store(found))}>
              Teach {counted(found.placed.length, "key")}
            </button>
          </>
        )}
      </fieldset>
      {action.outcome}
      {found && remarksOnUnplaced(found.unplaced).map((text) => <p class="note">{text}</p>)}
      {found && (
        <Table
          label="Keys of the file"
          headings={["Key", "In the file", "Code"]}
          rows={found.placed.map((row) => [row.key, row.name, row.code])}
        />
      )}
    </Panel>
  );
}

export function RemotesView(): VNode {
  return (
    <>
      <TaughtRemotes />
      <RemoteFile />
      <Lesson />
    </>
  );
}
