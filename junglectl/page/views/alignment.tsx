import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { chipInfo } from "../../../chips/catalogue/processors.js";
import { FIELD_RATES_HZ, type FieldHz } from "../../../chips/signal.js";
import { SERVICE_PROCEDURES } from "../../../modules/alignment/service.js";
import { commandLine } from "../../link/client.js";
import { useBench } from "../bench.js";
import { ConfirmButton } from "../parts/confirm-button.js";
import { Choice } from "../parts/fields.js";
import { Panel } from "../parts/layout.js";
import { Problem, sentence } from "../parts/text.js";
import { useAction } from "../parts/use-action.js";
import { useProfile } from "../parts/use-profile.js";
import { useQuery } from "../parts/use-query.js";
import { useProcedure } from "./use-procedure.js";

interface StartProps {
  readonly method: string;
  readonly label: string;
  /** What it means to name no field rate. */
  readonly anyRate: string;
  readonly disabled: boolean;
  readonly start: (line: string) => void;
}

function StartAtRate({ method, label, anyRate, disabled, start }: StartProps): VNode {
  const fieldHz = useSignal<FieldHz | undefined>(undefined);
  return (
    <fieldset class="row" disabled={disabled}>
      <Choice
        bare
        label={`Field rate for ${method} alignment`}
        value={fieldHz.value}
        options={[undefined, ...FIELD_RATES_HZ]}
        show={(rate) => (rate ? `${rate} Hz` : anyRate)}
        onChange={(rate) => (fieldHz.value = rate)}
      />
      <button
        class="primary"
        onClick={() => start(commandLine(["align", method], { "field-hz": fieldHz.value }))}
      >
        {label}
      </button>
    </fieldset>
  );
}

export function AlignmentView(): VNode {
  const { connection, simulation } = useBench();
  const profile = useProfile();
  const offered = useQuery(() => connection.ask<{ procedures: string[] }>("procedures"));
  const procedures = SERVICE_PROCEDURES.filter(({ name }) => offered.value?.procedures.includes(name));
  const loop = useProcedure();
  const guided = useProcedure();
  const service = useProcedure();
  const keeping = useAction();
  const disabled = !profile || loop.busy || guided.busy || service.busy;

  const hasSides =
    profile && chipInfo(profile.chip).abilities.geometry.some(({ quantity }) => quantity === "width");
  const ruler = hasSides ? "Side ruler" : "Overscan ruler";

  async function guide(line: string): Promise<void> {
    if (!simulation) return guided.start(line);
    const { pattern } = simulation.surroundings;
    const before = pattern.value;
    pattern.value = ruler;
    await guided.start(line);
    pattern.value = before;
  }

  const loopNote =
    profile && !profile.yoke
      ? "This board does not sense the yoke current, so use the guided alignment."
      : "The set measures its own yoke current and corrects the vertical geometry.";
  const rulerSource = simulation
    ? `The simulated sources show the ${ruler.toLowerCase()}`
    : `Put the ${ruler.toLowerCase()} from Patterns on the television`;
  return (
    <>
      <Problem text={offered.problem} />
      <Panel title="Closed loop" note={loopNote}>
        <StartAtRate
          method="geometry"
          label="Run the loop"
          anyRate="50 and 60 Hz"
          disabled={disabled || !profile?.yoke}
          start={loop.start}
        />
        {loop.view}
      </Panel>
      <Panel
        title="Guided geometry"
        note={`${rulerSource}, and you read it at each edge. A right picture hides ${profile?.overscanPercent ?? 5}% all round.`}
      >
        {!guided.busy && (
          <StartAtRate
            method="guided"
            label="Start the guide"
            anyRate="Rate on screen"
            disabled={disabled}
            start={guide}
          />
        )}
        {guided.view}
      </Panel>
      {procedures.length > 0 && (
        <Panel title="Service procedures">
          {service.view}
          <fieldset class="procedures" disabled={disabled} hidden={service.busy}>
            {procedures.map(({ name, summary }) => (
              <>
                <button onClick={() => service.start(`align ${name}`)}>{name}</button>
                <span>{sentence(summary)}</span>
              </>
            ))}
          </fieldset>
        </Panel>
      )}
      <Panel title="Keep and go back">
        <fieldset class="row" disabled={disabled}>
          <button
            onClick={() =>
              keeping.send(
                "align previous",
                "the previous alignment is back; press again to return to the other",
              )
            }
          >
            Previous alignment
          </button>
          <ConfirmButton
            disabled={!profile?.yoke}
            question="Make the picture as it is now the closed loop's target?"
            onConfirm={() => keeping.send("align capture", "the loop now aims for this picture")}
          >
            Take this picture as the target
          </ConfirmButton>
        </fieldset>
        {keeping.outcome}
      </Panel>
    </>
  );
}
