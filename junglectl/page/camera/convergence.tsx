import type { VNode } from "preact";
import type { CameraRound } from "../../camera-loop/alignment.js";
import { FIGURES } from "../../camera-loop/targets.js";
import { Table } from "../parts/layout.js";
import { LoopPlot } from "../views/loop-plot.js";

export function Convergence({ fieldHz, rounds }: { fieldHz: number; rounds: readonly CameraRound[] }): VNode {
  const plotted = rounds.map(({ figures, targets, driven }) => ({
    stage: `${fieldHz} Hz`,
    errors: Object.fromEntries(
      driven.map((name) => [FIGURES[name].label.toLowerCase(), figures[name] - targets[name]]),
    ),
  }));
  const last = rounds.at(-1)!.moved;
  return (
    <div class="beside">
      <LoopPlot rounds={plotted} />
      <Table
        label="The controls in each photo"
        headings={["Control", ...rounds.map((_, index) => `>Photo ${index + 1}`), ">Next"]}
        rows={Object.keys(last).map((name) => [name, ...rounds.map(({ shown }) => shown[name]), last[name]])}
      />
    </div>
  );
}
