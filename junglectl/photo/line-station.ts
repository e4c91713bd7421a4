// Where the lines end at a line across, what lies beyond it is either bezel or unlit glass.
import type { CoveredLine } from "./covered-line.js";
import { CUT_DOUBTS, type Doubts, marksAt, MOST_STEPS, type Station } from "./edge-marks.js";
import { clamp } from "./numbers.js";
import { lighterBy, type Shade, tintApart } from "./shade.js";
import { type Sight, type Step, Surfaces } from "./steps.js";
import type { Profile, Strip } from "./strip.js";

// Shares of a whole line's light. A thin line is partly hidden, or is drawn so.
const THIN_SHARE = 0.72;
export const SEEN_SHARE = 0.3;
const HIDDEN_SHARE = 0.15;

/** By how the surface beyond the line looks against the picture's black. Unlit glass may be darker, but never lighter. */
const DOUBTS = {
  same: { here: 0.6, further: 0 },
  lighter: { here: 0, further: 0.5 },
  offColour: { here: 0.05, further: 0.15 },
  darker: { here: 0.25, further: 0.03 },
} satisfies Record<string, Doubts>;
/** Less of a difference in brightness or tint than this is no sign of another surface. */
const ALIKE = 0.06;
/** An outer cell whose tint differs by this much is filled with a colour. */
const FILLED_TINT = 0.1;
const BEZEL_LIGHTER = 0.5;

/** The ground just inside a line. */
function groundAt(strip: Strip, surfaces: Surfaces, across: number): Sight {
  const [clear, sample] = [across - strip.line.glareCells, 1 / strip.samplesPerCell];
  return surfaces.sightBetween(clear - 4 * sample, clear - sample);
}

function lookOf(strip: Strip, surfaces: Surfaces, outer: Sight, beyond: Sight): keyof typeof DOUBTS {
  const inner = groundAt(strip, surfaces, strip.innerLine + 1);
  const isOffColour = ({ shade }: Sight): boolean => tintApart(beyond.shade, shade) > ALIKE;
  if ([outer, inner].some((cell) => surfaces.sizeOfChange(cell, beyond) < 1.5 && !isOffColour(cell)))
    return "same";
  const blacks = tintApart(outer.shade, inner.shade) > FILLED_TINT ? [inner] : [inner, outer];
  if (blacks.every(({ shade }) => lighterBy([beyond.shade[0] - beyond.glare], shade) > ALIKE))
    return "lighter";
  return isOffColour(inner) ? "offColour" : "darker";
}

/** The steps past a line, and the first surface that is wide enough to judge. `close` ends a strip that is not. */
function lookBeyond(
  strip: Strip,
  profile: Profile,
  across: number,
  line: CoveredLine,
  ground: Shade,
): { close?: Step; steps: Step[]; beyond: Sight } {
  const sample = 1 / strip.samplesPerCell;
  const { glareCells, blurCells } = strip.line;
  const surfaces = new Surfaces(strip, profile, line);
  const clear = across + glareCells;
  const all = surfaces.stepsBeyond(clear - 2 * sample, MOST_STEPS);
  // A step out of a light and plain surface is a moulding of the bezel.
  const isOutOfGlass = ({ shade, glare }: Sight): boolean =>
    lighterBy([shade[0] - glare], ground) < BEZEL_LIGHTER || tintApart(shade, ground) > 3 * FILLED_TINT;
  const isClose = ({ out, size, deviationCells, before }: Step): boolean =>
    out < clear + 2 * sample + blurCells && size > 2 && deviationCells < 2.5 * sample && isOutOfGlass(before);
  const close = line.shown > SEEN_SHARE ? all.find(isClose) : undefined;
  const start = close?.out ?? -Infinity;
  const steps = all.filter(({ out }) => out > start);
  const end = steps.find(({ size }) => size > 2)?.out ?? Infinity;
  const blurred = 1.5 * blurCells + sample;
  const first = Math.max(clear, start + blurred);
  return {
    close,
    steps,
    beyond: surfaces.sightBetween(first, clamp(end - blurred, first, first + 6 * sample)),
  };
}

export function stationAtLine(strip: Strip, profile: Profile, across: number, line: CoveredLine): Station {
  const inside = new Surfaces(strip, profile);
  const ground = groundAt(strip, inside, across);
  const { close, steps, beyond } = lookBeyond(strip, profile, across, line, ground.shade);
  const doubts = line.shown < HIDDEN_SHARE ? CUT_DOUBTS : DOUBTS[lookOf(strip, inside, ground, beyond)];
  const isThin = line.shown < THIN_SHARE;
  const { here, further } = isThin ? { here: doubts.here / 2, further: doubts.further + 0.05 } : doubts;
  const inGlare = { out: line.out, deviationCells: line.deviationCells, doubt: here, outside: beyond.shade };
  if (!close) return { along: profile.along, marks: [inGlare, ...marksAt(steps, further)] };

  // A close step is the likelier edge, unless it is only a thin line's own fall to the bezel.
  const isOwnFlank = isThin && close.after[0] < close.before.shade[0];
  const [glareDoubt, closeDoubt] = isOwnFlank ? [here, here + 0.1] : [here + 0.15, here / 2];
  const marks = [
    { ...inGlare, doubt: glareDoubt },
    { ...inGlare, out: close.out, deviationCells: close.deviationCells, doubt: closeDoubt },
    ...marksAt(steps, further + 0.1),
  ];
  return { along: profile.along, marks };
}
