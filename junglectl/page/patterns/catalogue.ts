import { CIRCLE_RADIUS, OWN_GRID } from "../../camera-loop/crosshatch.js";
import { Painter } from "./painter.js";
import { paintRuler, paintSideRuler, RIGHT_OVERSCAN_PERCENT } from "./ruler.js";

/** 100% white, then the colours at 75%. */
const BARS = ["#fff", "#bfbf00", "#00bfbf", "#00bf00", "#bf00bf", "#bf0000", "#0000bf", "#000"];

function greys(steps: number): string[] {
  return Array.from({ length: steps }, (_, step) => `hsl(0 0% ${(100 * step) / (steps - 1)}%)`);
}

function paintGrid(painter: Painter, background: string): void {
  const { columns, rows } = OWN_GRID;
  painter.fill(background);
  for (let column = 0; column <= columns; column++)
    painter.line("#fff", column / columns, 0, column / columns, 1);
  for (let row = 0; row <= rows; row++) painter.line("#fff", 0, row / rows, 1, row / rows);
}

function paintTestCard(painter: Painter): void {
  const row = (index: number): number => index / OWN_GRID.rows;
  const [left, right] = [0.1875, 0.8125];
  paintGrid(painter, "#606060");
  painter.circle("#fff", row(5), () => {
    painter.fill("#101820");
    painter.text("#fff", "JUNGLE", 0.5, row(2.2), 0.085);
    painter.bands(BARS, left, row(3), right, row(5.5));
    painter.line("#fff", left, 0.5, right, 0.5);
    painter.line("#fff", 0.5, row(5.5), 0.5, row(6.5));
    painter.bands(greys(8), left, row(6.5), right, row(8));
    [8, 12, 16, 24, 40].forEach((count, index) => {
      const gratings = Array.from({ length: count }, (_, stripe) => (stripe % 2 ? "#000" : "#ddd"));
      painter.bands(gratings, left + index / 8, row(8), left + (index + 1) / 8, row(9));
    });
    // A skin tone, which shows a wrong tint sooner than the bars do.
    painter.bands(["#3f8f5f", "#d8a080", "#4f7fbf"], 0.25, row(9), 0.75, row(11));
  });
  painter.frame("#ffe040", (RIGHT_OVERSCAN_PERCENT + 1) / 100);
}

const PAINTERS = {
  "Overscan ruler": paintRuler,
  "Side ruler": paintSideRuler,
  Crosshatch(painter) {
    paintGrid(painter, "#000");
    painter.circle("#fff", CIRCLE_RADIUS);
  },
  "Colour bars": (painter) => painter.bands(BARS),
  "Grey steps": (painter) => painter.bands(greys(11)),
  White: (painter) => painter.fill("#fff"),
  Black: (painter) => painter.fill("#000"),
  "Test card": paintTestCard,
} satisfies Record<string, (painter: Painter) => void>;

export type PatternName = keyof typeof PAINTERS;
export const PATTERN_NAMES = Object.keys(PAINTERS) as PatternName[];

/** Fills the whole canvas, of any size. */
export function paintPattern(context: CanvasRenderingContext2D, name: PatternName): void {
  PAINTERS[name](new Painter(context));
}
