import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { FIELD_RATES_HZ, type FieldHz } from "../../../chips/signal.js";
import {
  compareWithSet,
  examineAlone,
  examineCapture,
  importControls,
  type ImportHints,
  type ImportRow,
  limitRemark,
  refuseContradicted,
  remarksOn,
  untakenRemarks,
} from "../../link/import.js";
import { askStoredProfile, readProfile } from "../../link/profile.js";
import { useBench } from "../bench.js";
import { captureSource } from "../parts/capture-source.js";
import { Check, Choice, Entry, FileButton } from "../parts/fields.js";
import { withFile } from "../parts/files.js";
import { Meter, Panel, Table } from "../parts/layout.js";
import { counted, Problem } from "../parts/text.js";
import { useAction } from "../parts/use-action.js";

interface Findings {
  /** Null while the set has no profile, and so nothing can be stored. */
  readonly chip: string | null;
  readonly fieldHz: FieldHz | null;
  readonly rows: readonly ImportRow[];
  readonly notes: readonly string[];
  readonly contradictions: readonly string[];
}

const FORCE_LABEL = "Overrule the contradictions";

function HintFields({
  hints,
  onChange,
}: {
  hints: ImportHints;
  onChange: (changes: ImportHints) => void;
}): VNode {
  const orFromFile = (unit: string) => (value?: number) => (value ? `${value} ${unit}` : "From the file");
  return (
    <details>
      <summary>If the file does not show it</summary>
      <div class="row">
        <Entry
          label="SCL channel"
          size={8}
          value={hints.scl ?? ""}
          onCommit={(name) => onChange({ scl: name || undefined })}
        />
        <Entry
          label="SDA channel"
          size={8}
          value={hints.sda ?? ""}
          onCommit={(name) => onChange({ sda: name || undefined })}
        />
        <Choice
          label="Addresses"
          value={hints.addressBits}
          options={[undefined, 7, 8] as const}
          show={orFromFile("bits")}
          onChange={(addressBits) => onChange({ addressBits })}
        />
        <Choice
          label="Field rate"
          value={hints.fieldHz}
          options={[undefined, ...FIELD_RATES_HZ]}
          show={orFromFile("Hz")}
          onChange={(fieldHz) => onChange({ fieldHz })}
        />
      </div>
    </details>
  );
}

export function ImportView(): VNode {
  const { connection } = useBench();
  const hints = useSignal<ImportHints>({});
  const reading = useSignal<{ label: string; percent?: number }>({ label: "" });
  const findings = useSignal<Findings | null>(null);
  const forced = useSignal(false);
  const action = useAction();

  async function read(file: File): Promise<void> {
    findings.value = null;
    forced.value = false;
    reading.value = { label: `Reading ${file.name}` };
    const stored = await askStoredProfile(connection);
    const profile = stored && readProfile(stored, "flash");
    const source = captureSource(
      file,
      (pass, percent) => (reading.value = { label: `Reading ${file.name}, pass ${pass}`, percent }),
    );
    const capture = await withFile(file, () =>
      profile ? examineCapture(source, profile, hints.value) : examineAlone(source, hints.value),
    );
    const { format, transfers, fieldHz, contradictions } = capture;
    const notes = [`${file.name}: ${format}, ${counted(transfers, "transfer")}.`, ...remarksOn(capture)];
    if (!profile) {
      notes.push("To store the values, give the set a profile under Board and open the capture again.");
      findings.value = { chip: null, fieldHz, rows: [], notes, contradictions };
      return;
    }
    const rows = await connection.run(compareWithSet(connection.client, capture.controls, fieldHz));
    notes.push(...untakenRemarks(capture, rows));
    findings.value = { chip: profile.chip, fieldHz, rows, notes, contradictions };
  }

  async function store({ chip, rows, fieldHz, contradictions }: Findings): Promise<string> {
    refuseContradicted(contradictions, forced.value, `Tick "${FORCE_LABEL}" to store them even so.`);
    reading.value = { label: "Storing" };
    await connection.run(importControls(connection.client, chip!, rows, fieldHz));
    findings.value = null;
    return `stored ${counted(rows.length, "value")}`;
  }

  const found = findings.value;
  return (
    <Panel
      title="Import the factory alignment"
      note="From a recording of the original controller's I²C bus: VCD, a sigrok or DSView session, an export of PulseView, Saleae or KingstVIS, or a sniffer's log. It also tells which chip fits best."
    >
      <fieldset class="row" disabled={action.busy}>
        <FileButton label="Open a capture" onFile={(file) => action.run(() => read(file))} />
        {found?.chip && (
          <>
            <button class="primary" onClick={() => action.run(() => store(found))}>
              Store {counted(found.rows.length, "value")}
            </button>
            <button onClick={() => (findings.value = null)}>Leave it</button>
            {found.contradictions.length > 0 && (
              <Check
                label={FORCE_LABEL}
                checked={forced.value}
                onChange={(checked) => (forced.value = checked)}
              />
            )}
          </>
        )}
      </fieldset>
      <HintFields
        hints={hints.value}
        onChange={(changes) => (hints.value = { ...hints.value, ...changes })}
      />
      {action.busy && <Meter {...reading.value} />}
      {action.outcome}
      {found && (
        <>
          <p class="note">{found.notes.join(" ")}</p>
          {found.contradictions.map((text) => (
            <Problem text={`contradiction: ${text}`} />
          ))}
          {found.chip && (
            <Table
              label="Captured values"
              headings={["Control", ">Now", ">Captured", ""]}
              rows={found.rows.map((row) => [
                row.name,
                row.current,
                <span class={row.captured === row.current ? undefined : "unsaved"}>{row.captured}</span>,
                limitRemark(row),
              ])}
            />
          )}
        </>
      )}
    </Panel>
  );
}
