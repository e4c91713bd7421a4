import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { STAGES } from "../../setup/presenter.js";
import { gatherReport, omissionsOf } from "../../setup/report.js";
import { useBench } from "../bench.js";
import { keptJournal, type PageGuide } from "../guide/page-guide.js";
import type { PagePresenter, Shown } from "../guide/page-presenter.js";
import { PromptForm } from "../guide/prompt-form.js";
import { ConfirmButton } from "../parts/confirm-button.js";
import { download } from "../parts/files.js";
import { Meter, Panel, Table } from "../parts/layout.js";
import { Problem, sentence } from "../parts/text.js";
import { useAction } from "../parts/use-action.js";

function Part({ shown }: { shown: Shown }): VNode {
  if (shown.kind === "table")
    return <Table label={shown.title} headings={shown.headings} rows={shown.rows} />;
  if (shown.kind === "problem") return <Problem text={shown.text} />;
  if (shown.kind !== "file") return <p class={shown.kind}>{shown.text}</p>;
  const { name, what, contents } = shown.file;
  return (
    <div class="row">
      <button onClick={() => download(name, contents)}>Save {what}</button>
    </div>
  );
}

function Step({ presenter }: { presenter: PagePresenter }): VNode {
  const { stage, title = "Set up" } = presenter.step.value ?? {};
  const progress = presenter.progress.value;
  const waiting = presenter.prompt.value;
  // The steppers stay while the set makes a move, so that they keep their place under the pointer.
  const last = useRef(waiting);
  const prompt = (last.current =
    waiting ?? (last.current?.kind === "move" && !progress ? last.current : null));
  return (
    <Panel title={title}>
      <ol class="stages" aria-label="Stages">
        {STAGES.map((name) => (
          <li aria-current={name === stage ? "step" : undefined}>{name}</li>
        ))}
      </ol>
      {presenter.shown.value.map((shown) => (
        <Part shown={shown} />
      ))}
      {prompt ? (
        <fieldset class="wizard" disabled={!waiting} aria-label={prompt.question}>
          <h3>{prompt.question}</h3>
          <PromptForm key={prompt.kind === "move" ? "move" : presenter.asked} prompt={prompt} />
        </fieldset>
      ) : (
        <Meter
          label={sentence(progress?.detail ?? progress?.stage ?? "working")}
          percent={progress?.percent || undefined}
        />
      )}
      <fieldset class="row" disabled={!waiting}>
        <button onClick={() => presenter.leave("back")}>Back a step</button>
        <button onClick={() => presenter.leave("stop")}>Stop for now</button>
      </fieldset>
    </Panel>
  );
}

function ReportPanel(): VNode {
  const { connection, simulation } = useBench();
  const action = useAction();
  async function save(): Promise<string> {
    const options = { simulated: simulation !== undefined, journal: keptJournal() };
    const report = await connection.run(gatherReport(connection.client, options));
    download("jungle-report.json", `${JSON.stringify(report, null, 2)}\n`);
    return ["The report is saved, and nothing has been sent.", ...omissionsOf(report)].join(" ");
  }
  return (
    <Panel
      title="Report"
      note="One file with the set's versions, profile, log, checklist results and turn times, for you to send to Jungle's makers."
    >
      <div class="row">
        <button disabled={action.busy} onClick={() => action.run(save)}>
          Save a report
        </button>
      </div>
      {action.outcome}
    </Panel>
  );
}

export function SetupView({ guide }: { guide: PageGuide }): VNode {
  const state = guide.state.value;
  if (state === "running") return <Step presenter={guide.presenter} />;
  const kept = keptJournal();
  return (
    <>
      <Panel
        title="Set up a television"
        note="A guide from a few questions to a wiring sheet, a checked set and a first picture. This browser keeps your progress."
      >
        {state === "finished" && <p class="good">The set is ready.</p>}
        <div class="row">
          {kept && (
            <button class="primary" onClick={() => guide.run(kept)}>
              Go on where I stopped
            </button>
          )}
          <ConfirmButton
            primary={!kept}
            harmless={!kept}
            question="Forget your answers and your progress?"
            onConfirm={() => guide.run()}
          >
            {kept ? "Start afresh" : "Start the guide"}
          </ConfirmButton>
        </div>
      </Panel>
      <ReportPanel />
    </>
  );
}
