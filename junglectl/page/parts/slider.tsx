import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useId, useRef } from "preact/hooks";
import type { ControlRow } from "../../../modules/console/commands/controls.js";
import { Problem } from "./text.js";

interface SliderProps {
  readonly control: ControlRow;
  readonly send: (value: string | number) => Promise<unknown>;
  /** Brings `control` up to date. */
  readonly reload: () => Promise<void>;
}

/** One control, live. A drag sends its latest place as fast as the set answers, and skips those between. */
export function Slider({ control, send, reload }: SliderProps): VNode {
  const { name, meaning, min, max, labels, saved } = control;
  const id = useId();
  const wanted = useSignal<number | null>(null);
  const problem = useSignal("");
  const sending = useRef(false);
  const placeOf = (value: string | number): number => labels?.indexOf(String(value)) ?? Number(value);
  const place = wanted.value ?? placeOf(control.value);
  const shown = labels?.[place] ?? place;

  async function move(to: number): Promise<void> {
    wanted.value = to;
    if (sending.current) return;
    sending.current = true;
    problem.value = "";
    try {
      for (let sent: number | undefined; sent !== wanted.value;) {
        sent = wanted.value;
        await send(labels?.[sent] ?? sent);
      }
    } catch (error) {
      problem.value = (error as Error).message;
    }
    sending.current = false;
    const last = wanted.value;
    await reload();
    if (!sending.current && wanted.value === last) wanted.value = null;
  }

  return (
    <div class={shown === saved ? "slider" : "slider changed"}>
      <label for={id}>{name}</label>
      <input
        id={id}
        type="range"
        {...{ min, max }}
        value={place}
        aria-valuetext={String(shown)}
        aria-describedby={`${id}-meaning`}
        onInput={(event) => move(event.currentTarget.valueAsNumber)}
      />
      <b>{shown}</b>
      <button
        class="quiet"
        disabled={shown === saved}
        aria-label={`Put ${name} back to the saved ${saved}`}
        onClick={() => move(placeOf(saved))}
      >
        saved {saved}
      </button>
      <small id={`${id}-meaning`}>{meaning}</small>
      <Problem text={problem.value} />
    </div>
  );
}
