import type { VNode } from "preact";

export interface Round {
  readonly stage: string;
  /** In percent, by quantity. */
  readonly errors: Readonly<Record<string, number>>;
}

const ZERO_Y = 84;
const HALF_HEIGHT_PIXELS = 70;
const GOOD_WITHIN_PERCENT = 1;
const NAMES: Readonly<Record<string, string>> = { sCorrection: "S-correction" };

/** One field rate's errors, round by round. */
function StagePlot({ stage, rounds }: { stage: string; rounds: readonly Round[] }): VNode {
  const quantities = Object.keys(rounds[0].errors);
  const largest = Math.max(...rounds.flatMap(({ errors }) => Object.values(errors).map(Math.abs)));
  const reachPercent = Math.max(2, 2 * Math.ceil(largest / 2));
  const x = (index: number): string => `${20 + (75 * index) / Math.max(1, rounds.length - 1)}%`;
  const y = (percent: number): number => ZERO_Y - (HALF_HEIGHT_PIXELS * percent) / reachPercent;
  return (
    <figure>
      <figcaption>Error at {stage}, by round</figcaption>
      <svg class="chart" height={180} role="img" aria-label={`The loop at ${stage}, ${rounds.length} rounds`}>
        <rect
          class="swept"
          x="16%"
          width="84%"
          y={y(GOOD_WITHIN_PERCENT)}
          height={y(-GOOD_WITHIN_PERCENT) - y(GOOD_WITHIN_PERCENT)}
        />
        {[reachPercent, 0, -reachPercent].map((percent) => (
          <>
            <line class="axis" x1="16%" x2="100%" y1={y(percent)} y2={y(percent)} />
            <text class="end" x="14%" y={y(percent) + 4}>
              {percent}%
            </text>
          </>
        ))}
        {rounds.map((_, index) => (
          <text x={x(index)} y={174}>
            {index + 1}
          </text>
        ))}
        {quantities.map((quantity, series) => (
          <g class={`series series-${series}`}>
            {rounds.map(({ errors }, index) => (
              <>
                {index > 0 && (
                  <line
                    x1={x(index - 1)}
                    y1={y(rounds[index - 1].errors[quantity])}
                    x2={x(index)}
                    y2={y(errors[quantity])}
                  />
                )}
                <circle cx={x(index)} cy={y(errors[quantity])} r={3} />
              </>
            ))}
          </g>
        ))}
      </svg>
      <ul class="legend">
        {quantities.map((quantity, series) => (
          <li class={`series-${series}`}>
            {NAMES[quantity] ?? quantity} {rounds.at(-1)!.errors[quantity].toFixed(2)}%
          </li>
        ))}
      </ul>
    </figure>
  );
}

export function LoopPlot({ rounds }: { rounds: readonly Round[] }): VNode {
  return (
    <div class="plots">
      {[...new Set(rounds.map(({ stage }) => stage))].map((stage) => (
        <StagePlot key={stage} stage={stage} rounds={rounds.filter((round) => round.stage === stage)} />
      ))}
    </div>
  );
}
