// The sudden changes of brightness on a profile. Colour is no guide to them, as JPEG smears that of a line far and wide.
import type { CoveredLine } from "./covered-line.js";
import { range } from "./numbers.js";
import { levelOf, lightOf, type Shade } from "./shade.js";
import type { Profile, Strip } from "./strip.js";

export interface Step {
  readonly out: number;
  readonly deviationCells: number;
  /** In the least changes that count. */
  readonly size: number;
  readonly before: Sight;
  readonly after: Shade;
}

/** A shade, and how many levels lighter or darker than its surface a line may have made it. */
export interface Sight {
  readonly shade: Shade;
  readonly glare: number;
  readonly halo: number;
}

/** Sharpening and JPEG leave an echo beside a step, which is at least this many times fainter. */
const ECHO_TIMES = 5;

/** How much of a level may be glare. It grows fast past the whole of it, so that such a sample counts for nothing. */
function glareLevels(level: number, glareLight: number): number {
  const rest = lightOf(level) - glareLight;
  return glareLight > 0 ? level - levelOf(rest) + 1000 * Math.max(0, -rest) : 0;
}

/** The surfaces that a profile crosses, beyond the last line if it has one in sight. */
export class Surfaces {
  readonly #strip: Strip;
  readonly #channels: readonly Float32Array[];
  readonly #glare: Float32Array;
  readonly #halo: Float32Array;
  /** A shade is the mean of this many samples. */
  readonly #width: number;

  constructor(strip: Strip, { levels, channels }: Profile, line?: CoveredLine) {
    this.#strip = strip;
    this.#channels = channels;
    this.#glare = levels.map((level, at) => glareLevels(level, line?.mostGlareAt(strip.outOf(at)) ?? 0));
    this.#halo = levels.map((_, at) => line?.mostHaloAt(strip.outOf(at)) ?? 0);
    this.#width = strip.stepSamples;
  }

  /** The samples with the least glare count most. */
  sightBetween(from: number, to: number): Sight {
    return this.#sight(this.#strip.sampleOf(from), this.#strip.sampleOf(to));
  }

  /** Over 1, the change is neither noise, nor glare, nor the shading of a surface. */
  sizeOfChange(before: Sight, after: Sight): number {
    const change = after.shade[0] - before.shade[0];
    const least = Math.max(1.2, (0.025 * (before.shade[0] + after.shade[0])) / 2, 3 * this.#strip.noise);
    const unsure = change < 0 ? before.glare + after.halo : after.glare + before.halo;
    return Math.max(0, Math.abs(change) - unsure) / least;
  }

  stepsBeyond(from: number, most: number): Step[] {
    const width = this.#width;
    const first = this.#strip.sampleOf(from);
    const changes = range(first, this.#glare.length - 1).map((at) => {
      const [before, after] = this.#sightsAround(at, 0);
      return { size: this.sizeOfChange(before, after), rise: after.shade[0] - before.shade[0] };
    });
    const steps: Step[] = [];
    for (let index = 0; index < changes.length && steps.length < most; index++) {
      const { size, rise } = changes[index];
      if (!(size > 1)) continue;
      const near = changes.slice(Math.max(0, index - width), index + width + 1);
      const wide = changes.slice(Math.max(0, index - 2 * width), index + 2 * width);
      const isPeak = !near.some((rival) => rival.size > size && rival.rise * rise >= 0);
      const isEcho = wide.some((rival) => rival.size > ECHO_TIMES * size);
      if (!isPeak || isEcho) continue;
      // A shadow fades slowly, so its steepest place says little about where it begins.
      const far = changes[index + width + 1];
      steps.push(this.#stepAt(first + index, size, far?.rise * rise > 0 ? far.size / size : 0));
    }
    return steps;
  }

  #stepAt(peak: number, size: number, slowness: number): Step {
    const strip = this.#strip;
    const width = this.#width;
    const [before, after] = this.#sightsAround(peak, (width >> 1) - 1);
    const [from, to] = [before.shade[0] - before.glare / 2, after.shade[0]].map(lightOf);
    const lightAt = (at: number): number =>
      lightOf(this.#channels[0][at] - Math.min(this.#glare[at], this.#channels[0][at]) / 2);
    // An edge is where half of the light has changed.
    const pastHalf = (at: number): number => (lightAt(at) - from) / (to - from) - 0.5;
    const crossing = [0, -1, 1, -2, 2, -3]
      .map((offset) => peak + offset)
      .find((at) => pastHalf(at) <= 0 && pastHalf(at + 1) > 0);
    const isByLight = crossing !== undefined;
    const place = isByLight
      ? crossing + pastHalf(crossing) / (pastHalf(crossing) - pastHalf(crossing + 1))
      : peak;
    const inGlare = Math.min(1.5, (3 * before.glare) / (1 + Math.abs(after.shade[0] - before.shade[0])));
    const samples = Math.hypot(isByLight ? 0.4 : 0.7, 1.5 / size, 1.5 * width * slowness, inGlare);
    return {
      out: strip.outOf(place),
      deviationCells: samples / strip.samplesPerCell,
      size,
      before,
      after: after.shade,
    };
  }

  #sightsAround(at: number, gap: number): [Sight, Sight] {
    return [
      this.#sight(at - gap - this.#width, at - gap - 1),
      this.#sight(at + gap + 1, at + gap + this.#width),
    ];
  }

  #sight(first: number, last: number): Sight {
    const [levels, reds, blues] = this.#channels;
    let [level, red, blue, glare, halo, weights] = [0, 0, 0, 0, 0, 0];
    for (let at = first; at <= last; at++) {
      const weight = 1 / (9 + (this.#glare[at] + this.#halo[at]) ** 2);
      level += weight * levels[at];
      red += weight * reds[at];
      blue += weight * blues[at];
      glare += weight * this.#glare[at];
      halo += weight * this.#halo[at];
      weights += weight;
    }
    return {
      shade: [level / weights, red / weights, blue / weights],
      glare: glare / weights,
      halo: halo / weights,
    };
  }
}
