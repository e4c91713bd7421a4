import type { Painter } from "./painter.js";

export const RIGHT_OVERSCAN_PERCENT = 5;
const LAST_MARK_PERCENT = 20;
const LAST_SIDE_MARK_PERCENT = 15;
const SIDE_FIGURES_ALONG = [0.16, 0.33, 0.45, 0.55, 0.67, 0.84];
const RIGHT_COLOUR = "#20b060";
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

const colourOf = (percent: number): string => (percent % 5 === 0 ? "#ffe040" : "#fff");

/** The marks form a stair, which gives each room for its figure. */
function paintStair(painter: Painter, place: (typeof EDGES)[number]): void {
  for (let percent = 0; percent <= LAST_MARK_PERCENT; percent++) {
    const along = FIRST_MARK_ALONG + percent * MARK_PITCH;
    const [colour, depth] = [colourOf(percent), percent / 100];
    painter.line(
      colour,
      ...place(along - 0.4 * MARK_PITCH, depth),
      ...place(along + 0.4 * MARK_PITCH, depth),
    );
    painter.text(colour, String(percent), ...place(along, depth + 0.02), FIGURE_SIZE);
  }
}

function paintGround(painter: Painter): void {
  // Not black, so that the end of a picture that is too small shows against the unlit tube.
  painter.fill("#404040");
  painter.frame(RIGHT_COLOUR, RIGHT_OVERSCAN_PERCENT / 100);
  painter.circle("#fff", 0.2);
  painter.line("#fff", 0.47, 0.5, 0.53, 0.5);
  painter.line("#fff", 0.5, 0.46, 0.5, 0.54);
  painter.text("#fff", "% HIDDEN", 0.5, 0.41, 0.04);
  painter.text("#fff", `AIM FOR ${RIGHT_OVERSCAN_PERCENT}`, 0.5, 0.59, 0.04);
}

/** Mark N lies N percent of the picture in from its edge, so the mark at the rim of the screen says how much is hidden. */
export function paintRuler(painter: Painter): void {
  paintGround(painter);
  for (const place of EDGES) paintStair(painter, place);
}

/** The marks at the sides run the whole height, so that they can be read at the corners too. */
export function paintSideRuler(painter: Painter): void {
  paintGround(painter);
  painter.line("#fff", 0.2, 0.5, 0.8, 0.5);
  const [top, right, bottom, left] = EDGES;
  for (const place of [right, left]) {
    for (let percent = 0; percent <= LAST_SIDE_MARK_PERCENT; percent++) {
      const colour =
        percent === RIGHT_OVERSCAN_PERCENT ? RIGHT_COLOUR : percent % 5 ? "#999" : colourOf(percent);
      painter.line(colour, ...place(0, percent / 100), ...place(1, percent / 100));
    }
    for (const along of SIDE_FIGURES_ALONG) {
      for (let percent = 5; percent <= LAST_SIDE_MARK_PERCENT; percent += 5) {
        const [x, y] = place(along, percent / 100);
        painter.fill("#202020", x - 0.014, y - 0.018, x + 0.014, y + 0.018);
        painter.text(colourOf(percent), String(percent), x, y, FIGURE_SIZE);
      }
    }
  }
  for (const place of [top, bottom]) paintStair(painter, place);
}
