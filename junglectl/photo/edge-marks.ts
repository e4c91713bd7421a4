// The places along one side where the screen's edge may be, each with how far it is doubted.
import { type CoveredLine, CoveredLines } from "./covered-line.js";
import type { LineEnd } from "./line-ends.js";
import { clamp, median, type Point, sum } from "./numbers.js";
import { lighterBy, type Shade, tintApart } from "./shade.js";
import { type Sight, type Step, Surfaces } from "./steps.js";
import { ASIDE_CELLS, type Profile, type Strip } from "./strip.js";

export interface Mark {
  readonly out: number;
  readonly deviationCells: number;
  /** From 0, where it is the first thing past the picture, to 1, where nothing speaks for it. */
  readonly doubt: number;
  /** If this is the edge, that is the bezel. */
  readonly outside: Shade;
  /** And this is glass that the picture does not reach, if there is any. */
  readonly unlit?: Shade;
}

/** A place along the side, with its marks from the inside out. */
export interface Station {
  readonly along: number;
  readonly marks: readonly Mark[];
}

export const MOST_STEPS = 4;
const MOST_DOUBT = 0.75;
/** A line that shows less of its light is partly hidden, or is drawn so. */
const THIN_SHARE = 0.72;
const HIDDEN_SHARE = 0.15;
/** In the edge being where a line is cut short, and in its being further out. */
const CUT_DOUBTS: Point = [0, 0.55];

/** From 0, for a step that may be noise, to 1. */
function sureness({ size }: Step): number {
  return clamp((size - 1) / 1.5, 0, 1);
}

/** Each step that is passed on the way adds to the doubt, and a faint one less, for it may be a blemish. */
function marksAt(steps: readonly Step[], doubt: number): Mark[] {
  return steps.map(({ out, deviationCells, size, before, after }, index) => {
    const passed = sum(
      steps
        .slice(0, index)
        .map((earlier) => sureness(earlier) * (0.1 + 0.3 * Math.min(1, earlier.size / size))),
    );
    const faint = 0.2 * (1 - sureness(steps[index]));
    return {
      out,
      deviationCells,
      doubt: Math.min(MOST_DOUBT, doubt + passed + faint),
      outside: after,
      unlit: before,
    };
  });
}

/** Where a line stops between two others, the bezel has nearly always cut it short. */
function stationAtCut(
  strip: Strip,
  [one, other]: readonly Profile[],
  { along, out }: LineEnd,
  line?: CoveredLine,
): Station {
  const sample = 1 / strip.samplesPerCell;
  const { blurCells, glareCells } = strip.line;
  const channels = one.channels.map((values, channel) =>
    values.map((value, at) => (value + other.channels[channel][at]) / 2),
  );
  const surfaces = new Surfaces(strip, { along, levels: channels[0], channels }, line);
  const clear = out + 2 * blurCells + 2 * sample;
  const steps = surfaces.stepsBeyond(out - 3 * sample, MOST_STEPS);
  const outside = surfaces.sightBetween(clear, clear + 3 * sample).shade;
  const cut = { out, deviationCells: 0.7 * sample, doubt: CUT_DOUBTS[0], outside };
  const marks: Mark[] = [cut];
  const own = steps.find((step) => step.size > 1.5 && step.out < out + glareCells);
  const atStep = own && { ...cut, out: own.out, deviationCells: own.deviationCells, outside: own.after };
  // The bezel's own step is more exact than the cut, if it is sharp.
  if (atStep && atStep.out < out + 2 * sample && atStep.deviationCells < sample) marks[0] = atStep;
  // Just past a line across, a line may only have changed to a dimmer colour.
  else if (atStep && atStep.out >= out + 2 * sample && line)
    marks.splice(0, 1, { ...cut, doubt: 0.25 }, atStep);
  const further = steps.filter((step) => step.out > Math.max(clear, marks[marks.length - 1].out));
  return { along, marks: [...marks, ...marksAt(further, CUT_DOUBTS[1])] };
}

/** The doubt in the edge being close to the last line, and in its being further out, from what lies beyond that line. */
function doubtsBy(surfaces: Surfaces, beyond: Sight, ground: Sight, black: Sight): Point {
  const isOffColour = ({ shade }: Sight): boolean => tintApart(beyond.shade, shade) > 0.06;
  if ([ground, black].some((sight) => surfaces.sizeOfChange(sight, beyond) < 1.5 && !isOffColour(sight)))
    return [0.6, 0];
  // Unlit glass may be darker than the picture's black, but it is never lighter.
  const blacks = tintApart(ground.shade, black.shade) > 0.1 ? [black] : [black, ground];
  if (blacks.every(({ shade }) => lighterBy([beyond.shade[0] - beyond.glare], shade) > 0.06)) return [0, 0.5];
  return isOffColour(black) ? [0.05, 0.15] : [0.25, 0.03];
}

/** Where the lines end at a line across, what lies beyond it is either bezel or unlit glass. */
function stationAtLine(strip: Strip, profile: Profile, across: number, line: CoveredLine): Station {
  const sample = 1 / strip.samplesPerCell;
  const { glareCells, blurCells } = strip.line;
  const surfaces = new Surfaces(strip, profile, line);
  const clear = across + glareCells;
  const all = surfaces.stepsBeyond(clear - 2 * sample, MOST_STEPS);
  // So near the line, a step may also be the halo that a phone's sharpening puts round it.
  const close = all.find(
    ({ out, size, deviationCells }) =>
      line.shown > 2 * HIDDEN_SHARE &&
      out < clear + 2 * sample + blurCells &&
      size > 2 &&
      deviationCells < 2.5 * sample,
  );
  const steps = all.filter(({ out }) => out > (close?.out ?? -Infinity));
  const first = Math.max(clear, (close?.out ?? -Infinity) + 1.5 * blurCells + sample);
  const last = clamp(
    (steps.find(({ size }) => size > 2)?.out ?? Infinity) - 1.5 * blurCells - sample,
    first,
    first + 6 * sample,
  );
  const beyond = surfaces.sightBetween(first, last);
  // The outer cells may be coloured, so the picture's black is read further in as well.
  const [ground, black] = [across, strip.innerLine + 1].map((line) =>
    new Surfaces(strip, profile).sightBetween(line - glareCells - 4 * sample, line - glareCells - sample),
  );

  let [here, further] = line.shown < HIDDEN_SHARE ? CUT_DOUBTS : doubtsBy(surfaces, beyond, ground, black);
  if (line.shown < THIN_SHARE) [here, further] = [here / 2, further + 0.05];
  const outside = beyond.shade;
  const inGlare = { out: line.out, deviationCells: line.deviationCells, doubt: here, outside };
  if (!close) return { along: profile.along, marks: [inGlare, ...marksAt(steps, further)] };
  // A thin line that falls away to the bezel has been cut by it.
  const isOwnFlank = line.shown < THIN_SHARE && close.after[0] < close.before[0];
  const marks = [
    { ...inGlare, doubt: isOwnFlank ? here : here + 0.15 },
    {
      out: close.out,
      deviationCells: close.deviationCells,
      doubt: isOwnFlank ? here + 0.1 : here / 2,
      outside,
    },
    ...marksAt(steps, further + 0.1),
  ];
  return { along: profile.along, marks };
}

/** A line across that is no brighter than a light bezel passes for part of it, and makes a cut seem early. */
function hasLightBezel(strip: Strip, { levels }: Profile, across: number): boolean {
  const { glareCells } = strip.line;
  const [inside, outside] = [-1, 1].map((way) => levels[strip.sampleOf(across + way * glareCells)]);
  const peak = levels[strip.sampleOf(strip.innerLine)];
  return outside - inside > 0.25 * (peak - inside);
}

/** `span` is the part of the side that is clear of the rounded corners. */
export function findStations(strip: Strip, ends: readonly LineEnd[], [first, last]: Point): Station[] {
  const covered = new CoveredLines(strip);
  return ends
    .filter(({ along }) => along > first - ASIDE_CELLS && along < last + ASIDE_CELLS)
    .flatMap((end) => {
      const index = 2 * strip.lines.indexOf(end.along);
      const profiles = strip.profiles.slice(index, index + 2);
      if (end.kind === "photo") return [];
      const across = Math.round(end.out);
      const past = end.out - across;
      // The circle may cross any one line.
      const gain = median(
        ends
          .filter(({ along, out }) => Math.abs(along - end.along) <= 2 && Math.round(out) === across)
          .map(({ gain }) => gain),
      );
      const isNearLine = past > -strip.line.glareCells && past < 2 * strip.line.glareCells;
      const lines = isNearLine ? profiles.map((profile) => covered.fit(profile, across, gain)) : [];
      const mayBeOnLine =
        past < 0 &&
        isNearLine &&
        (hasLightBezel(strip, profiles[0], across) ||
          lines.some((line) => line && line.shown > 2 * HIDDEN_SHARE));
      // A cut is worth both of the profiles beside it.
      if (end.kind === "open" && !mayBeOnLine)
        return Array<Station>(2).fill(stationAtCut(strip, profiles, end, lines[0]));
      return lines.flatMap((line, index) =>
        line ? stationAtLine(strip, profiles[index], across, line) : [],
      );
    })
    .filter(({ along }) => along >= first && along <= last);
}
