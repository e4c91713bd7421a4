// Places the screen's edge exactly, near the curve that was chosen for it.
import type { EdgeCandidate } from "./edge-candidates.js";
import type { LineEnd } from "./line-ends.js";
import { clamp, dot, mean, type Point, range } from "./numbers.js";
import type { Profile, Strip } from "./strip.js";

export interface EdgePlace {
  readonly along: number;
  readonly out: number;
  readonly deviationCells: number;
}

/** The brightness of the outermost line against that of an inner one. It may be coloured, or in the dark band. */
const LINE_GAINS: Point = [0.5, 1.25];

/** What is left of the values once the best mix of glass and bezel has been taken from them. */
function withoutStep(values: readonly number[], glass: readonly number[]): number[] {
  const [valueMean, glassMean] = [mean(values), mean(glass)];
  const step = glass.map((share) => share - glassMean);
  const height = dot(values, step) / (dot(step, step) || 1);
  return values.map((value, index) => value - valueMean - height * step[index]);
}

/** Tries the edge at each place, as glass and a line on one side and bezel on the other, so a line may lie on it. */
function placeOn(strip: Strip, profile: Profile, expected: number, lastLine: number): EdgePlace | undefined {
  const { line, samplesPerCell } = strip;
  const sample = 1 / samplesPerCell;
  const nearest = Math.min(Math.round(expected), lastLine);
  const isOnLine = Math.abs(expected - nearest) < line.glareCells;
  const search = isOnLine ? line.glareCells + sample : 3 * sample + line.blurCells;
  const reach = search + 3 * sample + 1.5 * line.blurCells;
  const samples = range(strip.sampleOf(expected - reach), strip.sampleOf(expected + reach));
  const levels = samples.map((at) => profile.levels[at]);
  if (!levels.every(Number.isFinite)) return undefined;
  const outs = samples.map((at) => strip.outOf(at));
  const softness = Math.max(0.5 * sample, 0.7 * line.blurCells);

  const places = range(expected - search, expected + search, sample / 3);
  const misfits = places.map((place) => {
    const glass = outs.map((out) => 1 / (1 + Math.exp((1.7 * (out - place)) / softness)));
    const rest = withoutStep(levels, glass);
    const lit = withoutStep(
      outs.map((out, index) => glass[index] * line.levelAt(out - nearest)),
      glass,
    );
    const gain = clamp(dot(rest, lit) / (dot(lit, lit) || 1), ...LINE_GAINS);
    return dot(rest, rest) - 2 * gain * dot(rest, lit) + gain ** 2 * dot(lit, lit);
  });
  const least = Math.min(...misfits);
  const good = places.filter((_, index) => misfits[index] <= 1.3 * least + 4 * strip.noise ** 2);
  const spread = good[good.length - 1] - good[0];
  if (!isOnLine && spread > 1.5 * search) return undefined;
  const deviationCells = spread / 2 + (isOnLine ? line.glareCells / 4 : 0);
  return { along: profile.along, out: mean(good), deviationCells };
}

export function placeEdge(
  strip: Strip,
  ends: readonly LineEnd[],
  edge: EdgeCandidate,
  span: Point,
): EdgePlace[] {
  const isInSpan = ({ along }: { along: number }): boolean => along >= span[0] && along <= span[1];
  const lastLine = Math.max(...ends.filter(isInSpan).map(({ out }) => Math.round(out)));
  const steps = strip.profiles
    .filter(isInSpan)
    .flatMap((profile) => placeOn(strip, profile, edge.outAt(profile.along), lastLine) ?? []);
  const cuts = ends
    .filter(
      (end) =>
        end.kind === "open" &&
        isInSpan(end) &&
        Math.abs(end.out - edge.outAt(end.along)) < 2 * edge.slackCells,
    )
    .map(({ along, out }) => {
      // A line across, if it is no brighter than the bezel, passes for bezel and makes the cut seem early.
      const hiddenCells = Math.max(0, strip.line.glareCells - Math.abs(out - Math.round(out)));
      return { along, out, deviationCells: 0.7 / strip.samplesPerCell + hiddenCells };
    });
  return [...steps, ...cuts];
}
