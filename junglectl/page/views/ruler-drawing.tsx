import type { VNode } from "preact";

const MARKS = [2, 3, 4, 5, 6, 7, 8];
const EXAMPLE_PERCENT = 4;
const RIM_Y = 56;
/** How far the drawing turns to show each edge, as the ruler's stairs do. */
const TURNS: Readonly<Record<string, number>> = { top: 0, right: 90, bottom: 180, left: 270 };

/** One edge of the screen close up, with the ruler's stair running under the cabinet. */
export function RulerDrawing({ edge }: { edge: string }): VNode {
  const turn = TURNS[edge];
  const upright = (x: number, y: number): string => `rotate(${-turn} ${x} ${y})`;
  return (
    <figure class="drawing">
      <svg
        viewBox="0 0 200 200"
        role="img"
        aria-label={`The ${edge} edge of a screen whose rim meets mark ${EXAMPLE_PERCENT}`}
      >
        <g transform={`rotate(${turn} 100 100)`}>
          <rect class="picture" width={200} height={200} />
          <rect class="rim" width={200} height={RIM_Y} />
          {MARKS.map((percent, index) => {
            const x = 22 + 26 * index;
            const y = RIM_Y + 1 + 20 * (percent - EXAMPLE_PERCENT);
            return (
              <g
                class={
                  percent < EXAMPLE_PERCENT
                    ? "mark covered"
                    : percent === EXAMPLE_PERCENT
                      ? "mark read"
                      : "mark"
                }
              >
                <line x1={x - 10} x2={x + 10} y1={y} y2={y} />
                <text x={x} y={y + 12} transform={upright(x, y + 12)}>
                  {percent}
                </text>
                {percent === EXAMPLE_PERCENT && <circle cx={x} cy={y + 7} r={16} />}
              </g>
            );
          })}
          <text class="caption" x={150} y={RIM_Y / 2} transform={upright(150, RIM_Y / 2)}>
            cabinet
          </text>
        </g>
      </svg>
      <figcaption>
        Read the mark that meets the {edge} edge. Here it is {EXAMPLE_PERCENT}.
      </figcaption>
    </figure>
  );
}

export function isRulerEdge(name: string): boolean {
  return Object.hasOwn(TURNS, name);
}
