import type { VNode } from "preact";
import type { ChannelRow } from "../../../modules/console/commands/channels.js";
import { counted, megahertz } from "../parts/text.js";

export interface Sweep {
  readonly probeKHz: number;
  /** Where the scan was looking as its count went up. */
  readonly findsKHz: readonly number[];
}

const AXIS_MHZ = { from: 20, to: 890 };
const TICKS_MHZ = [100, 200, 300, 400, 500, 600, 700, 800];
const BANDS = [
  { name: "I", fromMHz: 47, toMHz: 68 },
  { name: "III", fromMHz: 174, toMHz: 230 },
  { name: "IV and V", fromMHz: 470, toMHz: 862 },
];
const BASE_Y = 104;
/** More numbers than this would run into each other. */
const MAX_NUMBERED = 24;

const span = (widthMHz: number): string => `${(100 * widthMHz) / (AXIS_MHZ.to - AXIS_MHZ.from)}%`;
const across = (atMHz: number): string => span(atMHz - AXIS_MHZ.from);

function Stem({
  kHz,
  topY,
  label,
  current,
}: {
  kHz: number;
  topY: number;
  label?: number;
  current?: boolean;
}): VNode {
  const x = across(kHz / 1000);
  return (
    <g class={current ? "stem current" : "stem"}>
      <title>{megahertz(kHz)} MHz</title>
      <line x1={x} x2={x} y1={topY} y2={BASE_Y} />
      <circle cx={x} cy={topY} r={3} />
      <text x={x} y={topY - 8}>
        {label}
      </text>
    </g>
  );
}

interface BandChartProps {
  readonly channels: readonly ChannelRow[];
  readonly sweep: Sweep | null;
  readonly programme?: number;
}

/** The stored programmes across the bands or, during a scan, what it has covered and found. */
export function BandChart({ channels, sweep, programme }: BandChartProps): VNode {
  const probeX = sweep ? across(sweep.probeKHz / 1000) : "";
  const summary = sweep ? `scanning, ${sweep.findsKHz.length} found` : counted(channels.length, "programme");
  return (
    <svg class="chart" height={128} role="img" aria-label={`Band chart: ${summary}`}>
      {BANDS.map(({ name, fromMHz, toMHz }) => (
        <>
          <rect class="band" x={across(fromMHz)} width={span(toMHz - fromMHz)} y={0} height={BASE_Y} />
          <text x={across((fromMHz + toMHz) / 2)} y={14}>
            {name}
          </text>
        </>
      ))}
      <line class="axis" x1="0" x2="100%" y1={BASE_Y} y2={BASE_Y} />
      {TICKS_MHZ.map((tickMHz) => (
        <>
          <line class="axis" x1={across(tickMHz)} x2={across(tickMHz)} y1={BASE_Y} y2={BASE_Y + 4} />
          <text x={across(tickMHz)} y={BASE_Y + 18}>
            {tickMHz}
          </text>
        </>
      ))}
      <text class="end" x="99%" y={BASE_Y - 5}>
        MHz
      </text>
      {sweep ? (
        <>
          <rect class="swept" x={0} width={probeX} y={0} height={BASE_Y} />
          <line class="probe" x1={probeX} x2={probeX} y1={0} y2={BASE_Y} />
          {sweep.findsKHz.map((kHz) => (
            <Stem kHz={kHz} topY={54} />
          ))}
        </>
      ) : (
        channels.map(({ number, pictureKHz }) => (
          <Stem
            kHz={pictureKHz}
            topY={number % 2 ? 44 : 66}
            label={channels.length <= MAX_NUMBERED ? number : undefined}
            current={number === programme}
          />
        ))
      )}
    </svg>
  );
}
