import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { FIGURE_NAMES, FIGURES, showFigure, targetsFor } from "../../camera-loop/targets.js";
import type { PictureFigures } from "../../photo/figures.js";
import { Table } from "../parts/layout.js";
import type { ShownPhoto } from "./desk.js";

export function PhotoWithOverlay({ photo: { pixels, measurement } }: { photo: ShownPhoto }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height } = pixels;
  useEffect(() => canvas.current!.getContext("2d")!.putImageData(pixels, 0, 0), [pixels]);
  const overlay = measurement?.overlay;
  return (
    <figure class="photo">
      <div>
        <canvas ref={canvas} {...{ width, height }} role="img" aria-label="The photo" />
        {overlay && (
          <svg
            viewBox={`0 0 ${overlay.width} ${overlay.height}`}
            role="img"
            aria-label="What was found in the photo"
          >
            {overlay.strokes.map(({ kind, points }) => (
              <polyline class={`found-${kind}`} points={points.join(" ")} />
            ))}
          </svg>
        )}
      </div>
      {overlay && (
        <ul class="legend">
          <li class="found-screen">screen's edge</li>
          <li class="found-grid">grid</li>
          <li class="found-picture">picture's edge</li>
        </ul>
      )}
    </figure>
  );
}

export function FigureTable({
  figures,
  overscanPercent,
}: {
  figures: PictureFigures;
  overscanPercent: number;
}): VNode {
  const targets = targetsFor(figures, overscanPercent);
  const rows = FIGURE_NAMES.map((name) => {
    const isRight = Math.abs(figures[name] - targets[name]) <= FIGURES[name].tolerance;
    return [
      FIGURES[name].label,
      showFigure(name, figures[name]),
      showFigure(name, targets[name]),
      <span class={isRight ? "good" : "unsaved"}>{isRight ? "right" : "off"}</span>,
    ];
  });
  return <Table label="The photo's figures" headings={["Figure", ">Measured", ">Target", ""]} rows={rows} />;
}
