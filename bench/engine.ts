import { LONG_TURN_MS } from "../host-tests/xs/footprint.js";
import { measureOtherChips, measureWorkingLife } from "../host-tests/xs/working-life.js";
import { HEADING, row } from "./report.js";

const HEAP_TARGET_BYTES = 96 * 1024;
const TARGET_HOURS = 24;
/** Replaying an hour takes about half a minute. */
const WATCHED_HOURS = Number(process.env.WATCHED_HOURS ?? TARGET_HOURS);
const WEIGHING = { heavySteps: 6000, batchTurns: 200 };

const kilobytes = (bytes: number): string => `${(bytes / 1024).toFixed(1)} KB`;

export async function benchEngine(): Promise<string[]> {
  const activities = [
    ...(await measureWorkingLife(60 * WATCHED_HOURS, WEIGHING)),
    ...(await measureOtherChips(WEIGHING)),
  ];
  const details = activities.map(([name, { peakBytes, peakSlots, longestMs, turns, busyMs, elapsedMs }]) => {
    const load = Math.round((100 * busyMs) / elapsedMs);
    return `| ${name} | ${kilobytes(peakBytes)} | ${peakSlots} | ${longestMs.toFixed(1)} ms | ${turns} | ${load}% |`;
  });
  const [peakBytes, longestMs] = (["peakBytes", "longestMs"] as const).map((name) =>
    Math.max(...activities.map(([, totals]) => totals[name])),
  );
  const eachMinute = new Map(activities).get("watching")!.weighedBytes;
  const growthBytes = Math.max(...eachMinute.slice(-60)) - Math.max(...eachMinute.slice(0, 60));
  return [
    ...HEADING,
    row("Peak heap", kilobytes(peakBytes), "96 KB", peakBytes <= HEAP_TARGET_BYTES),
    row(
      `Growth from the first to the last of ${WATCHED_HOURS} hours`,
      `${growthBytes} bytes; always from ${Math.min(...eachMinute)} to ${Math.max(...eachMinute)}`,
      `none in ${TARGET_HOURS} h`,
      growthBytes > 0 ? false : WATCHED_HOURS >= TARGET_HOURS || undefined,
    ),
    row(
      "Longest turn of the event loop, erases aside",
      `${longestMs.toFixed(1)} ms`,
      `${LONG_TURN_MS} ms`,
      longestMs <= LONG_TURN_MS,
    ),
    "",
    "| Activity | Peak heap | Slots | Longest turn | Turns | Load |",
    "|---|---|---|---|---|---|",
    ...details,
  ];
}
