import { Random } from "./random.js";
import { type Colour, fieldPeriodMs, type VideoSignal } from "./signal.js";
import type { Timeline } from "./timeline.js";
import type { VideoPath } from "./video-path.js";

/** A forced system, or "auto". "none" stands for a setting that decodes nothing. */
export type ColourMode = Colour | "auto";

const AUTO_ORDER: readonly Colour[] = ["PAL-4.43", "PAL-3.58", "NTSC-3.58", "NTSC-4.43", "SECAM"];
const FORCED_FIELDS = 2;
const FIELDS_PER_TRIAL = 4;
const NO_COLOUR_UNDER_DBUV = 38;
const FLUTTER_UNDER_DBUV = 40;
const FLUTTER_FIELDS = 3;
const FLUTTER_PROBABILITY = 0.25;

/** The chroma PLL, its killer and the search for a system. */
export class ColourDecoder {
  /** Whether the chip's crystals and rules let it decode a signal. */
  accepts: (signal: VideoSignal) => boolean = () => true;
  readonly #time: Timeline;
  readonly #video: VideoPath;
  readonly #decodesSecam: boolean;
  readonly #slowdown: number;
  readonly #flutter: Random;
  #mode: ColourMode = "none";
  #modeSinceMs = 0;

  constructor(time: Timeline, video: VideoPath, decodesSecam: boolean, seed: number, slowdown: number) {
    this.#time = time;
    this.#video = video;
    this.#decodesSecam = decodesSecam;
    this.#slowdown = slowdown;
    this.#flutter = new Random(seed, "killer flutter");
  }

  get mode(): ColourMode {
    return this.#mode;
  }

  /** The system that is forced, identified or on trial. */
  get system(): Colour {
    if (this.#mode !== "auto") return this.#mode;
    if (this.identified) return this.#decodableColour();
    return AUTO_ORDER[Math.floor(this.#fieldsElapsed() / FIELDS_PER_TRIAL) % AUTO_ORDER.length];
  }

  get identified(): boolean {
    const colour = this.#decodableColour();
    if (colour === "none") return false;
    if (this.#mode !== "auto") return colour === this.#mode && this.#fieldsElapsed() >= FORCED_FIELDS;
    return this.#fieldsElapsed() >= (AUTO_ORDER.indexOf(colour) + 1) * FIELDS_PER_TRIAL;
  }

  get killerOpen(): boolean {
    if (!this.identified) return false;
    if (this.#video.levelDbuv >= FLUTTER_UNDER_DBUV) return true;
    const spell = Math.floor(this.#time.nowMs / (FLUTTER_FIELDS * this.#fieldMs()));
    return this.#flutter.at(spell) >= FLUTTER_PROBABILITY;
  }

  select(mode: ColourMode): void {
    if (mode === this.#mode) return;
    this.#mode = mode;
    this.#modeSinceMs = this.#time.nowMs;
  }

  #decodableColour(): Colour {
    const signal = this.#video.lockedSignal;
    if (signal === null || this.#video.levelDbuv < NO_COLOUR_UNDER_DBUV || !this.accepts(signal))
      return "none";
    return signal.colour === "SECAM" && !this.#decodesSecam ? "none" : signal.colour;
  }

  #fieldMs(): number {
    return fieldPeriodMs((this.#video.lockedSignal ?? this.#video).fieldHz);
  }

  /** The search also runs on noise, and starts again when sync arrives. */
  #fieldsElapsed(): number {
    const fromMs = this.#video.hasSync
      ? Math.max(this.#modeSinceMs, this.#video.syncAtMs)
      : this.#modeSinceMs;
    return (this.#time.nowMs - fromMs) / (this.#fieldMs() * this.#slowdown);
  }
}
