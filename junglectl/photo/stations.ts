// Looks for the screen's edge at the end of each line on one side.
import { CoveredLines } from "./covered-line.js";
import { stationAtCut } from "./cut-station.js";
import type { Station } from "./edge-marks.js";
import type { LineEnd } from "./line-ends.js";
import { SEEN_SHARE, stationAtLine } from "./line-station.js";
import { median, type Point } from "./numbers.js";
import { ASIDE_CELLS, type Profile, type Strip } from "./strip.js";

/** A line across that is no brighter than a light bezel passes for part of it, and makes a cut seem early. */
function hasLightBezel(strip: Strip, { levels }: Profile, across: number): boolean {
  const [inside, outside] = [-1, 1].map(
    (way) => levels[strip.sampleOf(across + way * strip.line.glareCells)],
  );
  const peak = levels[strip.sampleOf(strip.innerLine)];
  return outside - inside > 0.25 * (peak - inside);
}

/** The circle may cross any one line, so its neighbours have a say. */
function gainNear(ends: readonly LineEnd[], end: LineEnd): number {
  const neighbours = ends.filter(
    ({ along, out }) => Math.abs(along - end.along) <= 2 && Math.round(out) === Math.round(end.out),
  );
  return median(neighbours.map(({ gain }) => gain));
}

function stationsAt(strip: Strip, covered: CoveredLines, end: LineEnd, gain: number): Station[] {
  const index = 2 * strip.lines.indexOf(end.along);
  const profiles = strip.profiles.slice(index, index + 2);
  const across = Math.round(end.out);
  const glaresPast = (end.out - across) / strip.line.glareCells;
  const isNearLine = glaresPast > -1 && glaresPast < 2;
  const lines = isNearLine ? profiles.map((profile) => covered.fit(profile, across, gain)) : [];
  const mayBeOnLine =
    isNearLine &&
    glaresPast < 0 &&
    (hasLightBezel(strip, profiles[0], across) || lines.some((line) => line && line.shown > SEEN_SHARE));
  // A cut is worth both of the profiles beside it.
  if (end.kind === "open" && !mayBeOnLine)
    return Array<Station>(2).fill(stationAtCut(strip, profiles, end, lines[0]));
  return lines.flatMap((line, side) => (line ? stationAtLine(strip, profiles[side], across, line) : []));
}

/** Those between the first and the last place along the side. */
export function findStations(strip: Strip, ends: readonly LineEnd[], [first, last]: Point): Station[] {
  const covered = new CoveredLines(strip);
  return ends
    .filter(
      ({ along, kind }) => kind !== "photo" && along > first - ASIDE_CELLS && along < last + ASIDE_CELLS,
    )
    .flatMap((end) => stationsAt(strip, covered, end, gainNear(ends, end)))
    .filter(({ along }) => along >= first && along <= last);
}
