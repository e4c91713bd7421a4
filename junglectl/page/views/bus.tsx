import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useContext, useLayoutEffect, useRef } from "preact/hooks";
import type { FieldRow } from "../../../chips/chip.js";
import type { BusRow } from "../../../modules/console/bus-watch.js";
import { Refusal } from "../../../modules/support/refusal.js";
import { hex } from "../../../modules/support/text.js";
import { commandLine } from "../../link/client.js";
import { useBench } from "../bench.js";
import { Check } from "../parts/fields.js";
import { download } from "../parts/files.js";
import { Panel, Table } from "../parts/layout.js";
import { Problem } from "../parts/text.js";
import { useAction } from "../parts/use-action.js";
import { useQuery, ViewShows } from "../parts/use-query.js";

/** Of one `watch` command; another follows for as long as the owner watches. */
const WATCH_SECONDS = 600;
const MAX_LINES = 500;

function Traffic(): VNode {
  const { connection } = useBench();
  const lines = useSignal<readonly string[]>([]);
  const watching = useSignal(false);
  const repeats = useSignal(false);
  const listing = useRef<HTMLPreElement>(null);
  const action = useAction();
  const stopping = useAction();
  const follows = useContext(ViewShows) && watching.value;
  useLayoutEffect(() => void (follows && listing.current!.scrollTo({ top: listing.current!.scrollHeight })));

  function onRow({ text }: BusRow): void {
    if (watching.value) lines.value = [...lines.value, text].slice(-MAX_LINES);
  }

  async function stop(): Promise<boolean> {
    return (await connection.ask<{ cancelled: number }>("cancel watch")).cancelled > 0;
  }

  async function watch(): Promise<void> {
    const line = commandLine(["watch", WATCH_SECONDS], { show: repeats.value ? "all" : "changes" });
    try {
      while (watching.value && !connection.reserved.value) {
        await connection.run(connection.client.stream(line, onRow)).catch(async (error: Error) => {
          // A page that was closed may have left one running.
          const passing =
            error instanceof Refusal &&
            (error.message === "cancelled" || (error.kind === "busy" && (await stop())));
          if (!passing) throw error;
        });
      }
    } finally {
      watching.value = false;
    }
  }

  function toggle(): void {
    watching.value = !watching.value;
    if (!watching.value) void stopping.run(async () => void (await stop()));
    else if (!action.busy) void action.run(watch);
  }

  return (
    <Panel
      title="Bus traffic"
      note={`The last ${MAX_LINES} transfers, as the set reports them. It goes on while you use other views.`}
    >
      <div class="row">
        <button class="primary" onClick={toggle}>
          {watching.value ? "Stop watching" : "Watch"}
        </button>
        <button onClick={() => (lines.value = [])}>Clear</button>
        <button
          disabled={lines.value.length === 0}
          onClick={() => download("bus.txt", `${lines.value.join("\n")}\n`)}
        >
          Save text
        </button>
        <fieldset disabled={action.busy}>
          <Check
            label="Include refreshes and polls"
            checked={repeats.value}
            onChange={(checked) => (repeats.value = checked)}
          />
        </fieldset>
      </div>
      {action.outcome}
      {stopping.outcome}
      <pre ref={listing} class="traffic" tabIndex={0} aria-label="Transfers">
        {lines.value.join("\n")}
      </pre>
    </Panel>
  );
}

function Registers(): VNode {
  const { connection } = useBench();
  const dump = useQuery(() => connection.list<FieldRow, { powered: boolean }>("registers"));
  const rows = dump.value?.rows.map(({ register, bits, name, value, access, grade, meaning }) => [
    access === "status" ? `status\u00a0${register}` : `${hex(register, 2)}H`,
    bits,
    name,
    access === "override" ? <span class="unsaved">{value} (override)</span> : value,
    <span class="note">{grade === "documented" ? meaning : `${meaning} (${grade})`}</span>,
  ]);
  const note =
    dump.value?.summary.powered === false
      ? "The chip has no supply, so it holds none of these."
      : "As last sent, and the status as last read.";
  return (
    <Panel title="Registers" note={note}>
      <div class="row">
        <button onClick={dump.reload}>Read again</button>
      </div>
      <Problem text={dump.problem} />
      {rows && (
        <Table label="Registers" headings={["Register", "Bits", "Field", ">Value", "Meaning"]} rows={rows} />
      )}
    </Panel>
  );
}

export function BusView(): VNode {
  return (
    <>
      <Traffic />
      <Registers />
    </>
  );
}
