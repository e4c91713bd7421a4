import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import type { Finding } from "../../../modules/diagnosis/doctor.js";
import type { LogEntry } from "../../../modules/power/fault-log.js";
import { useBench } from "../bench.js";
import { ConfirmButton } from "../parts/confirm-button.js";
import { Meter, Panel, Table } from "../parts/layout.js";
import { Problem } from "../parts/text.js";
import { useAction } from "../parts/use-action.js";
import { useQuery } from "../parts/use-query.js";

const READ_EVERY_MS = 2000;

function FaultLog(): VNode {
  const { connection } = useBench();
  const log = useQuery(() => connection.list<LogEntry, { runHours: number }>("log"), READ_EVERY_MS);
  const rows =
    log.value?.rows.map(({ hours, count, code, detail }) => [hours.toFixed(1), count, code, detail]) ?? [];
  const action = useAction();
  const note =
    log.value &&
    `The set has run for ${log.value.summary.runHours} hours. ${rows.length > 0 ? "Newest first." : "The log is empty."}`;
  return (
    <Panel title="Fault log" note={note}>
      {rows.length > 0 && (
        <Table label="Fault log" headings={[">At hour", ">Times", "Fault", "Detail"]} rows={rows} />
      )}
      <div class="row">
        <ConfirmButton
          disabled={rows.length === 0}
          question="Empty the fault log?"
          onConfirm={() => action.send("log clear")}
        >
          Empty the log
        </ConfirmButton>
        <ConfirmButton
          question="Release the protection latch? Do so only once the fault is repaired."
          onConfirm={() => action.send("power clear", "the latch is released")}
        >
          Release the latch
        </ConfirmButton>
      </div>
      <Problem text={log.problem} />
      {action.outcome}
    </Panel>
  );
}

function Doctor(): VNode {
  const { connection } = useBench();
  const findings = useSignal<readonly Finding[]>([]);
  const action = useAction();
  async function examine(): Promise<void> {
    findings.value = [];
    findings.value = (await connection.list<Finding>("doctor")).rows;
  }
  const rows = findings.value.map(({ ok, step, detail }) => [
    <b class={ok ? "good" : "bad"}>{ok ? "ok" : "look"}</b>,
    step,
    detail,
  ]);
  return (
    <Panel title="Doctor" note="Checks a dark set step by step. It switches the set on.">
      <div class="row">
        <button disabled={action.busy} onClick={() => action.run(examine)}>
          Check the set
        </button>
        {action.busy && <Meter label="Checking" />}
      </div>
      {rows.length > 0 && <Table label="Findings" headings={["", "Step", "Finding"]} rows={rows} />}
      {action.outcome}
    </Panel>
  );
}

function Notices(): VNode {
  const notices = useBench().notices.value;
  return (
    <Panel
      title="Notices"
      note={
        notices.length > 0
          ? "Messages that the set has sent by itself, newest first."
          : "When the set has something to report, such as a trip or a restart, its message appears here."
      }
    >
      {notices.length > 0 && <pre class="notices">{notices.join("\n")}</pre>}
    </Panel>
  );
}

export function FaultsView(): VNode {
  return (
    <>
      <FaultLog />
      <Doctor />
      <Notices />
    </>
  );
}
