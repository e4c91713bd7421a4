import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { ControlRow } from "../../../modules/console/commands/controls.js";
import type { Question } from "../../../modules/support/progress.js";
import { commandLine } from "../../link/client.js";
import { useBench } from "../bench.js";
import { Slider } from "../parts/slider.js";
import { useAction } from "../parts/use-action.js";
import { useQuery } from "../parts/use-query.js";
import { isRulerEdge, RulerDrawing } from "./ruler-drawing.js";

function OfferedControls({ names }: { names: readonly string[] }): VNode {
  const { connection } = useBench();
  const listing = useQuery(() => connection.list<ControlRow>("controls"));
  const controls = listing.value?.rows.filter(({ name }) => names.includes(name)) ?? [];
  return (
    <div>
      {controls.map((control) => (
        <Slider
          key={control.name}
          control={control}
          send={(value) => connection.ask(commandLine(["adjust", control.name, value]))}
          reload={listing.reload}
        />
      ))}
    </div>
  );
}

/** One step of a procedure: what to do, the controls to do it with, and the readings to give. */
export function QuestionForm({
  question,
  onAnswered,
}: {
  question: Question;
  onAnswered: () => void;
}): VNode {
  const { connection } = useBench();
  const { text, readings, controls } = question;
  const form = useRef<HTMLFormElement>(null);
  const focused = useSignal(readings[0]?.name ?? "");
  const action = useAction();
  useEffect(
    () => form.current!.querySelector<HTMLElement>("input, button")!.focus({ preventScroll: true }),
    [],
  );

  async function answer(): Promise<void> {
    const given = new FormData(form.current!);
    await connection.ask(commandLine(["answer", ...readings.map(({ name }) => given.get(name))]));
    onAnswered();
  }

  return (
    <div class="question">
      <div>
        <p>{text}</p>
        {controls.length > 0 && <OfferedControls names={controls} />}
        <form
          ref={form}
          class="row"
          onSubmit={(event) => {
            event.preventDefault();
            if (!action.busy) void action.run(answer);
          }}
        >
          {readings.map(({ name, min, max }) => (
            <label class="field">
              {name}
              <input
                type="number"
                step="any"
                required
                {...{ name, min, max }}
                onFocus={() => (focused.value = name)}
              />
            </label>
          ))}
          <button class="primary">Next</button>
        </form>
        {action.outcome}
      </div>
      {isRulerEdge(focused.value) && <RulerDrawing edge={focused.value} />}
    </div>
  );
}
