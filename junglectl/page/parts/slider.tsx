import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useId, useRef } from "preact/hooks";
import type { ControlRow } from "../../../modules/console/commands/controls.js";
import { Problem } from "./text.js";

interface SliderProps {
  readonly control: ControlRow;
  /** A step from a value that the set no longer has would be a leap. */
  readonly isStale?: boolean;
  readonly send: (value: string | number) => Promise<unknown>;
  /** Brings `control` up to date. */
  readonly reload: () => Promise<void>;
}

/** One control, live: a slider, or a switch or a list where that suits it. A drag sends its latest place as fast as the set answers, and skips those between. */
export function Slider({ control, isStale, send, reload }: SliderProps): VNode {
  const { name, kind, meaning, min, max, labels, saved, inEffect } = control;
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

  /** A stray click must not take the tube to the end of a range, so an alignment value goes one step towards it. */
  function onInput({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const byStep = kind === "alignment" || kind === "geometry";
    const to = byStep ? place + Math.sign(input.valueAsNumber - place) : input.valueAsNumber;
    input.valueAsNumber = to;
    void move(to);
  }

  function widget(): VNode {
    const named = { id, disabled: isStale, "aria-describedby": `${id}-meaning` };
    if (labels ? labels.join() === "off,on" : min === 0 && max === 1)
      return (
        <input
          {...named}
          type="checkbox"
          role="switch"
          checked={place === 1}
          onChange={(event) => move(Number(event.currentTarget.checked))}
        />
      );
    if (!labels) return <input {...named} type="range" {...{ min, max }} value={place} onInput={onInput} />;
    return (
      <select {...named} value={shown} onChange={(event) => move(event.currentTarget.selectedIndex)}>
        {labels.map((label) => (
          <option>{label}</option>
        ))}
      </select>
    );
  }

  return (
    <div class={shown === saved ? "slider" : "slider changed"}>
      <label for={id}>{name}</label>
      {widget()}
      <b>{shown}</b>
      <button
        class="quiet"
        disabled={isStale || shown === saved}
        aria-label={`Put ${name} back to the saved ${saved}`}
        onClick={() => move(placeOf(saved))}
      >
        saved {saved}
      </button>
      <small id={`${id}-meaning`}>
        {inEffect !== undefined && <strong>The screen has {inEffect} now. </strong>}
        {meaning}
      </small>
      <Problem text={problem.value} />
    </div>
  );
}
