import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import type { GeometryResult } from "../../../modules/alignment/geometry.js";
import type { ServiceResult } from "../../../modules/alignment/service.js";
import type { Progress, Question } from "../../../modules/support/progress.js";
import { Procedure } from "../../link/procedure.js";
import { useBench } from "../bench.js";
import { Meter } from "../parts/layout.js";
import { counted, sentence } from "../parts/text.js";
import { useAction } from "../parts/use-action.js";
import { LoopPlot, type Round } from "./loop-plot.js";
import { QuestionForm } from "./question-form.js";

type Result = ServiceResult & Partial<GeometryResult>;

export interface ProcedureRun {
  readonly busy: boolean;
  /** Its question, progress, plot and outcome. */
  readonly view: VNode;
  start(line: string): Promise<void>;
}

function describe({ controls, rates, rounds }: Result): string {
  const list = (values: object): string =>
    Object.entries(values)
      .map((entry) => entry.join(" "))
      .join(", ");
  if (!rates) return `Saved ${list(controls)}`;
  const values = rates.map((rate) => `At ${rate.fieldHz} Hz: ${list(rate.controls)}.`);
  return [`Aligned in ${counted(rounds!, "round")} and saved.`, ...values].join("\n");
}

/** An `align` command, from its start through its questions to its result. */
export function useProcedure(): ProcedureRun {
  const { connection, simulation } = useBench();
  const action = useAction();
  const cancelling = useAction();
  const progress = useSignal<Progress | null>(null);
  const rounds = useSignal<readonly Round[]>([]);
  const question = useSignal<Question | null>(null);
  const step = useSignal(1);

  function follow(latest: Progress): void {
    simulation?.surroundings.oblige(latest);
    if (!latest.question) progress.value = latest;
    if (latest.errors) rounds.value = [...rounds.value, { stage: latest.stage, errors: latest.errors }];
  }

  async function converse(line: string): Promise<string> {
    const procedure = new Procedure<Result>(connection.client, line, follow);
    progress.value = null;
    rounds.value = [];
    step.value = 1;
    try {
      // It keeps listening while a question is open, since the set may give up or be switched off meanwhile.
      do question.value = await connection.run(procedure.nextQuestion());
      while (question.value);
    } finally {
      question.value = null;
    }
    return describe(procedure.result!);
  }

  function onAnswered(): void {
    question.value = null;
    step.value++;
  }

  const { detail, stage = "working", percent } = progress.value ?? {};
  const view = (
    <>
      {action.busy && (
        <div class="wizard">
          <div class="row">
            {question.value ? (
              <h3>Step {step.value}</h3>
            ) : (
              <Meter label={sentence(detail ?? stage)} percent={percent} />
            )}
            <button onClick={() => cancelling.send("cancel align")}>Cancel</button>
          </div>
          {question.value && (
            <QuestionForm
              key={`${step.value} ${question.value.text}`}
              question={question.value}
              onAnswered={onAnswered}
            />
          )}
          {cancelling.outcome}
        </div>
      )}
      {rounds.value.length > 0 && <LoopPlot rounds={rounds.value} />}
      {action.outcome}
    </>
  );
  return { busy: action.busy, view, start: (line) => action.run(() => converse(line)) };
}
