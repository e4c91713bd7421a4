import { LONG_TURN_MS, STEPS_PER_MS } from "../host-tests/xs/footprint.js";
import { measureWorkingLife } from "../host-tests/xs/working-life.js";
import { HEADING, row } from "./report.js";

const HEAP_TARGET_BYTES = 96 * 1024;
/** Replaying an hour takes about three minutes. */
const WATCHED_HOURS = Number(process.env.WATCHED_HOURS ?? 1);

export async function benchEngine() {
  const { activities, growthBytes } = await measureWorkingLife(60 * WATCHED_HOURS);
  const kilobytes = (bytes) => `${(bytes / 1024).toFixed(1)} KB`;
  const details = [...activities].map(
    ([name, { peakBytes, peakSlots, longestMs, longTurns, turns, steps, blockedMs, elapsedMs }]) => {
      const load = Math.round((100 * (steps / STEPS_PER_MS + blockedMs)) / elapsedMs);
      return `| ${name} | ${kilobytes(peakBytes)} | ${peakSlots} | ${longestMs.toFixed(0)} ms | ${longTurns} of ${turns} | ${load}% |`;
    },
  );
  const [peakBytes, longestMs] = ["peakBytes", "longestMs"].map((name) =>
    Math.max(...[...activities.values()].map((totals) => totals[name])),
  );
  return [
    ...HEADING,
    row("Peak heap", kilobytes(peakBytes), "96 KB", peakBytes <= HEAP_TARGET_BYTES),
    row(
      `Growth over ${WATCHED_HOURS} h of watching`,
      `${growthBytes} bytes`,
      "none in 24 h",
      growthBytes > 0 ? false : WATCHED_HOURS >= 24 || undefined,
    ),
    row(
      "Longest turn of the event loop, erases aside",
      `${longestMs.toFixed(0)} ms`,
      `${LONG_TURN_MS} ms`,
      longestMs <= LONG_TURN_MS,
    ),
    "",
    `| Activity | Peak heap | Slots | Longest turn | Turns over ${LONG_TURN_MS} ms | Load |`,
    "|---|---|---|---|---|---|",
    ...details,
  ];
}
