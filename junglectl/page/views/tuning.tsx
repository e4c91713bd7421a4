import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import type { ChannelRow } from "../../../modules/console/commands/channels.js";
import type { ScanResult } from "../../../modules/operations/auto-tune.js";
import type { Progress } from "../../../modules/support/progress.js";
import { commandLine } from "../../link/client.js";
import { useBench } from "../bench.js";
import { ConfirmButton } from "../parts/confirm-button.js";
import { Check, Choice } from "../parts/fields.js";
import { Meter, Panel } from "../parts/layout.js";
import { counted, megahertz, Problem } from "../parts/text.js";
import { useAction } from "../parts/use-action.js";
import { useQuery } from "../parts/use-query.js";
import { BandChart, type Sweep } from "./band-chart.js";
import { Programmes } from "./programmes.js";

const SWEEP = "sweep";

function describe({ found, seconds, skipped }: ScanResult): string {
  const outcome =
    found > 0
      ? `Stored ${counted(found, "programme")} in ${seconds} s.`
      : "Found nothing new; the list is as it was.";
  return skipped.length > 0 ? `${outcome} Outside the tuner's range: ${skipped.join(", ")}.` : outcome;
}

export function TuningView(): VNode {
  const { connection, status } = useBench();
  const plans = useQuery(() => connection.ask<{ plans: string[] }>("plans")).value?.plans ?? [];
  const listing = useQuery(() => connection.list<ChannelRow>("channels"));
  const channels = listing.value?.rows ?? [];
  const plan = useSignal("europe-west");
  const add = useSignal(false);
  const sweep = useSignal<(Sweep & Progress) | null>(null);
  const action = useAction();

  function follow(progress: Progress): void {
    const { probeKHz, found = 0 } = progress;
    if (probeKHz === undefined) return;
    const findsKHz = [...(sweep.value?.findsKHz ?? [])];
    while (findsKHz.length < found) findsKHz.push(sweep.value?.probeKHz ?? probeKHz);
    sweep.value = { ...progress, probeKHz, findsKHz };
  }

  async function scan(): Promise<string> {
    try {
      const result = await connection.ask<ScanResult>(
        commandLine(["scan", plan.value, add.value ? "add" : undefined]),
        follow,
      );
      await listing.reload();
      return describe(result);
    } finally {
      sweep.value = null;
    }
  }

  return (
    <>
      <Panel title="Scan">
        <fieldset class="row" disabled={action.busy || !listing.value}>
          <Choice
            bare
            label="Channel plan"
            value={plan.value}
            options={[...plans, SWEEP]}
            show={(name) => (name === SWEEP ? "every frequency" : name)}
            onChange={(name) => (plan.value = name)}
          />
          <ConfirmButton
            primary
            question={`Replace the ${counted(channels.length, "stored programme")} with what the scan finds?`}
            harmless={add.value || channels.length === 0}
            onConfirm={() => action.run(scan)}
          >
            Scan
          </ConfirmButton>
          <Check label="Add to the list" checked={add.value} onChange={(checked) => (add.value = checked)} />
        </fieldset>
        <BandChart channels={channels} sweep={sweep.value} programme={status.value?.programme} />
        {sweep.value && (
          <Meter
            label={`${megahertz(sweep.value.probeKHz)} MHz, ${sweep.value.findsKHz.length} found`}
            percent={sweep.value.percent}
          />
        )}
        <Problem text={listing.problem} />
        {action.outcome}
      </Panel>
      {listing.value && <Programmes channels={channels} reload={listing.reload} />}
    </>
  );
}
