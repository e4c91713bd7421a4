import { LONG_TURN_MS, type Totals } from "../host-tests/xs/footprint.js";
import { measureFullestSet, measureOtherChips, measureWorkingLife } from "../host-tests/xs/working-life.js";
import { HEADING, row } from "./report.js";

const HEAP_TARGET_BYTES = 96 * 1024;
const TARGET_HOURS = 24;
/** An hour takes about half a minute. */
const WATCHED_HOURS = Number(process.env.WATCHED_HOURS ?? TARGET_HOURS);
const WEIGHING = { heavySteps: 11_000, batchTurns: 500 };

const kilobytes = (bytes: number): string => `${(bytes / 1024).toFixed(1)} KB`;
const percent = (share: number): string => `${Math.round(100 * share)}%`;
const loadOf = ({ busyMs, elapsedMs }: Totals): number => busyMs / elapsedMs;
const wakeUpsOf = ({ turns, elapsedMs }: Totals): number => (1000 * turns) / elapsedMs;

function detail([name, totals]: [string, Totals]): string {
  const cells = [
    name,
    kilobytes(totals.peakBytes),
    totals.peakSlots,
    `${totals.longestMs.toFixed(1)} ms`,
    totals.longestErasingMs > totals.longestMs ? `${totals.longestErasingMs.toFixed(0)} ms` : "",
    wakeUpsOf(totals).toFixed(0),
    (totals.steps / totals.elapsedMs).toFixed(0),
    percent(loadOf(totals)),
    percent(totals.countedSteps / totals.steps),
  ];
  return `| ${cells.join(" | ")} |`;
}

export async function benchEngine(): Promise<string[]> {
  const [life, otherChips, fullest] = await Promise.all([
    measureWorkingLife(Math.round(60 * WATCHED_HOURS), WEIGHING),
    measureOtherChips(WEIGHING),
    measureFullestSet(WEIGHING),
  ]);
  const usual = new Map([...life, ...otherChips]);
  const most = (activities: Map<string, Totals>, name: "peakBytes" | "longestMs"): number =>
    Math.max(...[...activities.values()].map((totals) => totals[name]));
  const limits = (set: string, activities: Map<string, Totals>): string[] => {
    const [bytes, ms] = [most(activities, "peakBytes"), most(activities, "longestMs")];
    return [
      row(`Peak heap, ${set}`, kilobytes(bytes), "96 KB", bytes <= HEAP_TARGET_BYTES),
      row(
        `Longest turn, erases aside, ${set}`,
        `${ms.toFixed(1)} ms`,
        `${LONG_TURN_MS} ms`,
        ms <= LONG_TURN_MS,
      ),
    ];
  };
  const watching = usual.get("watching")!;
  const standby = fullest.get("standby")!;
  const startMs = fullest.get("fullest: start")!.elapsedMs;
  const eachMinute = watching.weighedBytes;
  const span = Math.min(60, eachMinute.length >> 1);
  const growthBytes = Math.max(...eachMinute.slice(-span)) - Math.max(...eachMinute.slice(0, span));
  return [
    ...HEADING,
    row(
      "Load while watching, bus waits included",
      `${(100 * loadOf(watching)).toFixed(1)}%`,
      "20%",
      loadOf(watching) <= 0.2,
    ),
    row("Wake-ups a second, watching", wakeUpsOf(watching).toFixed(0), "150", wakeUpsOf(watching) <= 150),
    row("Wake-ups a second, in standby", wakeUpsOf(standby).toFixed(1), "5", wakeUpsOf(standby) <= 5),
    row(
      "The script's start to its first answer, fullest set",
      `${(startMs / 1000).toFixed(2)} s`,
      "1 s",
      startMs <= 1000,
    ),
    ...limits("usual sets", usual),
    ...limits("fullest set", fullest),
    row(
      `Growth of the heap in ${eachMinute.length} minutes of watching`,
      `${growthBytes} bytes; always from ${Math.min(...eachMinute)} to ${Math.max(...eachMinute)}`,
      `none in ${TARGET_HOURS} h`,
      growthBytes > 0 ? false : WATCHED_HOURS >= TARGET_HOURS || undefined,
    ),
    "",
    "| Activity | Peak heap | Slots | Longest turn | With erases | Turns a second | Steps a ms | Load | Count against meter |",
    "|---|---|---|---|---|---|---|---|---|",
    ...[...usual, ...fullest].map(detail),
  ];
}
