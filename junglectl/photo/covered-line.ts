// Places the screen's edge where it runs in the glare of a line. The bezel hides the line before the lens blurs it,
// so the light that is left tells how much is hidden.
import { range, weightedMean } from "./numbers.js";
import { lightOf } from "./shade.js";
import type { Profile, Strip } from "./strip.js";

export interface CoveredLine {
  /** Where the edge is, if it is anywhere in the glare. */
  readonly out: number;
  readonly deviationCells: number;
  /** The share of a whole line's light that shows. */
  readonly shown: number;
  /** The most light that it can throw on a place beyond it. */
  mostGlareAt(out: number): number;
  /** And the most levels by which it can darken one. */
  mostHaloAt(out: number): number;
}

/** One way in which a line and the edge may lie, and how each sample would then be made up. */
interface Trial {
  /** In cells from where the line is expected. */
  readonly edge: number;
  readonly middle: number;
  readonly shown: number;
  /** How unlikely it is beforehand, in squared standard deviations. */
  readonly surprise: number;
  readonly line: readonly number[];
  readonly bezel: readonly number[];
  /** The glass between the line and the edge. */
  readonly margin: readonly number[];
}

/** The share of the blur on a line's flanks that may be the lens's, and not the beam's. */
const LENS_SHARES = [0.45, 0.65, 0.8, 0.93];
/** How far a line's light may be from that of its neighbours, and its shape from theirs. */
const GAIN_DEVIATION = 0.12;
const SHAPE_DEVIATION = 0.06;
/** And the glass beyond it from the picture's black. */
const MARGIN_DEVIATION = 0.3;
/** Some patterns draw only the inner half of their outermost lines, which then look hidden wherever the edge is. */
const HALVED_SURPRISE = 8;
/** A picture is often set to end right at the edge. */
const FLUSH_SURPRISE = -3;
/** Neighbouring samples err together, so a profile is worth no more than this many. */
const FREE_SAMPLES = 5;

/** Close to the normal distribution's. */
function shareBelow(deviations: number): number {
  return 1 / (1 + Math.exp(-deviations * (1.6 + 0.07 * deviations * deviations)));
}

function trialsFor({ line, samplesPerCell }: Strip, outs: readonly number[], lensShare: number): Trial[] {
  const sample = 1 / samplesPerCell;
  const reach = Math.round(line.glareCells * samplesPerCell);
  const lensCells = lensShare * Math.min(line.flankCells, line.spreadCells);
  const beamShare = 1 - (lensCells / line.spreadCells) ** 2;
  const past = (place: number): number[] => outs.map((out) => shareBelow((out - place) / lensCells));
  const edges = range(-reach, reach + 2, 0.5).map((place) => ({
    edge: place * sample,
    bezel: past(place * sample),
  }));
  return range(-1.5, 1.5, 0.5).flatMap((shift) => {
    const middle = shift * sample;
    const cutAt = (cut: number): Pick<Trial, "line" | "shown"> => ({
      line: outs.map(
        (out) =>
          line.shareAt(out - middle) *
          shareBelow((cut - middle - beamShare * (out - middle)) / (lensCells * Math.sqrt(beamShare))),
      ),
      shown: shareBelow((cut - middle) / (line.spreadCells * Math.sqrt(beamShare))),
    });
    const [pastLine, halved] = [past(middle), cutAt(middle)];
    const surprise = (shift / 0.6) ** 2;
    return edges.flatMap(({ edge, bezel }) => {
      const margin = pastLine.map((share, at) => Math.max(0, share - bezel[at]));
      const whole = { edge, middle, bezel, margin, surprise, ...cutAt(edge) };
      if (edge === middle) return [{ ...whole, surprise: surprise + FLUSH_SURPRISE }];
      return edge > middle ? [whole, { ...whole, ...halved, surprise: surprise + HALVED_SURPRISE }] : [whole];
    });
  });
}

interface Reading {
  readonly lights: readonly number[];
  readonly weights: readonly number[];
  readonly ground: number;
  readonly unlit: number;
  readonly peak: number;
}

/** The least squares of the light of the bezel, the line and the margin. The last two are drawn towards what is expected. */
function misfitOf({ line, bezel, margin }: Trial, { lights, weights, ground, unlit, peak }: Reading): number {
  // Sums of products of the bezel, the line, the margin and the rest.
  let [bb, bl, bm, br, lm, lr, mr, rr] = [0, 0, 0, 0, 0, 0, 0, 0];
  let [ll, mm] = [GAIN_DEVIATION ** -2, (MARGIN_DEVIATION * unlit) ** -2];
  for (let at = 0; at < lights.length; at++) {
    const lit = peak * line[at];
    const rest = lights[at] - ground * (1 - bezel[at] - margin[at]) - unlit * margin[at] - lit;
    const weight = weights[at];
    bb += weight * bezel[at] * bezel[at];
    bl += weight * bezel[at] * lit;
    bm += weight * bezel[at] * margin[at];
    br += weight * bezel[at] * rest;
    ll += weight * lit * lit;
    lm += weight * lit * margin[at];
    lr += weight * lit * rest;
    mm += weight * margin[at] * margin[at];
    mr += weight * margin[at] * rest;
    rr += weight * rest * rest;
  }
  // The margin is eliminated, and then the line. The bezel is left, and it cannot be darker than black.
  [bb, bl, br, ll, lr, rr] = [
    bb - (bm * bm) / mm,
    bl - (bm * lm) / mm,
    br - (bm * mr) / mm,
    ll - (lm * lm) / mm,
    lr - (lm * mr) / mm,
    rr - (mr * mr) / mm,
  ];
  return rr - (lr * lr) / ll - Math.max(0, br - (bl * lr) / ll) ** 2 / (bb - (bl * bl) / ll);
}

export class CoveredLines {
  readonly #strip: Strip;
  /** Of the samples, in cells from the line. */
  readonly #outs: readonly number[];
  #trials: readonly Trial[] | undefined;

  constructor(strip: Strip) {
    const reach = Math.round(strip.line.glareCells * strip.samplesPerCell) + 2;
    this.#strip = strip;
    this.#outs = range(-reach, reach + 2).map((offset) => offset / strip.samplesPerCell);
  }

  /** `across` is the line. `gain` is the light that is expected of it, against that of the strip's inner line. */
  fit(profile: Profile, across: number, gain: number): CoveredLine | undefined {
    const reading = this.#read(profile, across, gain);
    if (!(reading.peak > 0) || !reading.lights.every(Number.isFinite)) return undefined;
    const trials = (this.#trials ??= LENS_SHARES.flatMap((share) =>
      trialsFor(this.#strip, this.#outs, share),
    ));
    const misfits = trials.map((trial) => misfitOf(trial, reading));
    const least = Math.min(...misfits);
    const scale = Math.max(1, least / FREE_SAMPLES);
    const chances = trials.map(({ surprise }, index) =>
      Math.exp(((least - misfits[index]) / scale - surprise) / 2),
    );
    const expect = (value: (trial: Trial) => number): number => weightedMean(trials.map(value), chances);
    const offset = expect(({ edge }) => edge);
    const outermost = across + expect(({ middle }) => middle) + 1 / this.#strip.samplesPerCell;
    return {
      out: across + offset,
      deviationCells: Math.hypot(
        Math.sqrt(expect(({ edge }) => (edge - offset) ** 2)),
        this.#strip.line.spreadCells / 2,
      ),
      shown: expect(({ shown }) => shown),
      mostHaloAt: (out) => 1.4 * this.#strip.line.haloAt(out - outermost),
      mostGlareAt: (out) => 1.4 * reading.peak * this.#strip.line.shareAt(Math.max(0, out - outermost)),
    };
  }

  #read({ levels }: Profile, across: number, gain: number): Reading {
    const strip = this.#strip;
    const { glareCells, shareAt } = strip.line;
    const sample = 1 / strip.samplesPerCell;
    const groundInside = (line: number): number =>
      lightOf(strip.meanBetween(levels, line - glareCells - 3 * sample, line - glareCells));
    const inner = strip.sampleOf(strip.innerLine);
    const [ground, black] = [across, strip.innerLine].map(groundInside);
    const peak = Math.min(1, gain * (lightOf(Math.max(...levels.subarray(inner - 1, inner + 2))) - black));
    const seen = this.#outs.map((out) => levels[strip.sampleOf(across + out)]);
    const weights = seen.map((level, at) => {
      const noise = lightOf(level + 1 + strip.noise + 0.02 * level) - lightOf(level);
      const glare = peak * shareAt(Math.max(0, Math.abs(this.#outs[at]) - sample));
      return 1 / (noise ** 2 + (SHAPE_DEVIATION * glare) ** 2);
    });
    return { lights: seen.map(lightOf), weights, ground, unlit: Math.min(ground, black), peak };
  }
}
