import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Choice } from "../parts/fields.js";
import { download } from "../parts/files.js";
import { Panel } from "../parts/layout.js";
import { useAction } from "../parts/use-action.js";
import { paintPattern, PATTERN_NAMES } from "../patterns/catalogue.js";

const FORMATS = [
  { width: 768, height: 576, use: "square pixels" },
  { width: 720, height: 576, use: "DVD and DV" },
  { width: 640, height: 480, use: "square pixels" },
  { width: 720, height: 480, use: "DVD and DV" },
  { width: 384, height: 288, use: "288p" },
  { width: 320, height: 240, use: "240p" },
];

export function PatternsView(): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const pattern = useSignal(PATTERN_NAMES[0]);
  const format = useSignal(FORMATS[0]);
  const { width, height } = format.value;
  const action = useAction();
  useEffect(
    () => paintPattern(canvas.current!.getContext("2d")!, pattern.value),
    [pattern.value, format.value],
  );

  async function save(): Promise<void> {
    const png = await new Promise<Blob | null>((resolve) => canvas.current!.toBlob(resolve));
    if (!png) throw new Error("the browser could not make a PNG");
    download(`${pattern.value.toLowerCase().replace(" ", "-")}-${width}x${height}.png`, png);
  }

  async function fillScreen(): Promise<void> {
    if (!document.fullscreenEnabled) throw new Error("this browser has no full screen; save the PNG instead");
    await canvas.current!.requestFullscreen();
    canvas.current!.focus();
  }

  function step(event: KeyboardEvent): void {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (by)
      pattern.value = PATTERN_NAMES.at((PATTERN_NAMES.indexOf(pattern.value) + by) % PATTERN_NAMES.length)!;
  }

  return (
    <Panel
      title="Test patterns"
      note="The source must show the whole image, with no border, zoom or overscan correction. Use 576 or 288 lines at 50 Hz, and 480 or 240 at 60 Hz. In full screen, ← and → change the pattern."
    >
      <div class="row">
        <Choice
          bare
          label="Pattern"
          value={pattern.value}
          options={PATTERN_NAMES}
          onChange={(name) => (pattern.value = name)}
        />
        <Choice
          bare
          label="Size"
          value={format.value}
          options={FORMATS}
          show={(size) => `${size.width} × ${size.height}, ${size.use}`}
          onChange={(size) => (format.value = size)}
        />
        <button onClick={() => action.run(fillScreen)}>Full screen</button>
        <button onClick={() => action.run(save)}>Save PNG</button>
      </div>
      {action.outcome}
      <canvas
        ref={canvas}
        class="pattern"
        {...{ width, height }}
        tabIndex={-1}
        role="img"
        aria-label={pattern.value}
        onKeyDown={step}
      />
    </Panel>
  );
}
