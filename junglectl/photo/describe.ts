import type { PictureFigures } from "./figures.js";

/** What a figure means when it is below its neutral value, and above it. */
type Meanings = readonly [below: string, above: string];

const ROWS: readonly (readonly [keyof PictureFigures, label: string, neutral: number, Meanings])[] = [
  ["widthPercent", "Width", 100, ["narrower than the screen", "wider than the screen"]],
  ["heightPercent", "Height", 100, ["shorter than the screen", "taller than the screen"]],
  ["centreXPercent", "Centre across", 0, ["too far left", "too far right"]],
  ["centreYPercent", "Centre down", 0, ["too high", "too low"]],
  ["pincushionPercent", "Pincushion", 0, ["the sides bulge outwards", "the sides curve inwards"]],
  ["trapeziumPercent", "Trapezium", 0, ["wider at the bottom", "wider at the top"]],
  ["rotationDegrees", "Rotation", 0, ["turned anticlockwise", "turned clockwise"]],
  ["linearityPercent", "Linearity", 0, ["the bottom half is taller", "the top half is taller"]],
];

/** A line for each figure. One that is within half of the measuring's tolerance gets no remark. */
export function describeFigures(figures: PictureFigures): string {
  return ROWS.map(([name, label, neutral, [below, above]]) => {
    const [unit, slight] = name === "rotationDegrees" ? ["°", 0.25] : ["%", 0.5];
    const value = Math.round(10 * figures[name]) / 10;
    const remark = Math.abs(value - neutral) < slight ? "" : value < neutral ? below : above;
    return `${label.padEnd(14)}${value.toFixed(1).padStart(6)}${unit}  ${remark}`.trimEnd();
  }).join("\n");
}
