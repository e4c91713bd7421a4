import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { captureSource } from "../parts/capture-source.js";
import { Check, FileButton } from "../parts/fields.js";
import type { Prompt } from "./page-presenter.js";

type FormProps<Kind> = { readonly prompt: Extract<Prompt, { kind: Kind }> };

function OneOf({ prompt: { options, earlier, answer } }: FormProps<"one">): VNode {
  return (
    <div class="choices">
      {options.map(({ id, label, weighty }) => (
        <button
          class={weighty ? "weighty" : options.length === 1 || earlier.includes(id) ? "primary" : undefined}
          // The second half of a double click was meant for the question before.
          onClick={({ detail: clicks }) => clicks < 2 && answer(id)}
        >
          {label}
        </button>
      ))}
    </div>
  );
}

function AnyOf({ prompt: { options, earlier, answer } }: FormProps<"several">): VNode {
  const chosen = useSignal(earlier);
  const toggle = (id: string, checked: boolean): void =>
    void (chosen.value = checked ? [...chosen.value, id] : chosen.value.filter((other) => other !== id));
  return (
    <div class="choices">
      {options.map(({ id, label }) => (
        <Check
          label={label}
          checked={chosen.value.includes(id)}
          onChange={(checked) => toggle(id, checked)}
        />
      ))}
      <button class="primary" onClick={() => answer([...chosen.value])}>
        Go on
      </button>
    </div>
  );
}

function Words({ prompt: { question, answer } }: FormProps<"text">): VNode {
  function onSubmit(event: SubmitEvent): void {
    event.preventDefault();
    answer(String(new FormData(event.target as HTMLFormElement).get("words")).trim());
  }
  return (
    <form class="row" onSubmit={onSubmit}>
      <input name="words" aria-label={question} autocomplete="off" />
      <button class="primary">Go on</button>
    </form>
  );
}

function Moves({ prompt: { values, answer } }: FormProps<"move">): VNode {
  return (
    <div class="choices">
      {Object.entries(values).map(([name, value]) => (
        <div class="row">
          <button aria-label={`Lower ${name}`} onClick={() => answer({ name, steps: -1 })}>
            −
          </button>
          <button aria-label={`Raise ${name}`} onClick={() => answer({ name, steps: 1 })}>
            +
          </button>
          {name} <b>{value}</b>
        </div>
      ))}
      <button class="primary" onClick={() => answer(null)}>
        Done
      </button>
    </div>
  );
}

export function PromptForm({ prompt }: { prompt: Prompt }): VNode {
  if (prompt.kind === "one") return <OneOf prompt={prompt} />;
  if (prompt.kind === "several") return <AnyOf prompt={prompt} />;
  if (prompt.kind === "text") return <Words prompt={prompt} />;
  if (prompt.kind === "move") return <Moves prompt={prompt} />;
  return (
    <div class="row">
      <FileButton
        label="Open the capture"
        onFile={(file) => prompt.answer({ source: captureSource(file) })}
      />
      <button onClick={() => prompt.answer(null)}>I have none</button>
    </div>
  );
}
