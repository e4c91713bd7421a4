import type { Painter } from "./painter.js";

export const RIGHT_OVERSCAN_PERCENT = 5;
const LAST_MARK_PERCENT = 20;
const FIRST_MARK_ALONG = 0.18;
const MARK_PITCH = 0.032;
const FIGURE_SIZE = 0.03;

/** From a place along an edge and a depth into the picture, to x and y. Clockwise from the top. */
const EDGES: readonly ((along: number, depth: number) => [number, number])[] = [
  (along, depth) => [along, depth],
  (along, depth) => [1 - depth, along],
  (along, depth) => [1 - along, 1 - depth],
  (along, depth) => [depth, 1 - along],
];

/**
 * Mark N lies N percent of the picture in from its edge, so the mark at the rim of the screen says how much
 * is hidden. The marks form a stair, which gives each room for its figure.
 */
export function paintRuler(painter: Painter): void {
  // Not black, so that the end of a picture that is too small shows against the unlit tube.
  painter.fill("#404040");
  painter.frame("#20b060", RIGHT_OVERSCAN_PERCENT / 100);
  for (const place of EDGES) {
    for (let percent = 0; percent <= LAST_MARK_PERCENT; percent++) {
      const along = FIRST_MARK_ALONG + percent * MARK_PITCH;
      const depth = percent / 100;
      const colour = percent % 5 === 0 ? "#ffe040" : "#fff";
      painter.line(
        colour,
        ...place(along - 0.4 * MARK_PITCH, depth),
        ...place(along + 0.4 * MARK_PITCH, depth),
      );
      painter.text(colour, String(percent), ...place(along, depth + 0.02), FIGURE_SIZE);
    }
  }
  painter.circle("#fff", 0.2);
  painter.line("#fff", 0.47, 0.5, 0.53, 0.5);
  painter.line("#fff", 0.5, 0.46, 0.5, 0.54);
  painter.text("#fff", "% HIDDEN", 0.5, 0.41, 0.04);
  painter.text("#fff", `AIM FOR ${RIGHT_OVERSCAN_PERCENT}`, 0.5, 0.59, 0.04);
}
