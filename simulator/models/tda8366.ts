import type { ColourMode } from "../colour-decoder.js";
import { Random } from "../random.js";
import { PhilipsChip, type PhilipsSurroundings } from "./philips-chip.js";
import { TDA8366_MAP } from "./philips-map.js";

const WIDE_WINDOW_KHZ = 240;
/** Assumed. */
const NARROW_WINDOW_KHZ = 80;
const AFC_WANDER_KHZ = 300;

/** Only its bits have a source. Its ranges, start-up and protection are the TDA8376's. */
export class Tda8366 extends PhilipsChip<keyof typeof TDA8366_MAP> {
  /** The source does not say whether "too high" is the IF or the tuning, so each seed is one of the two. */
  readonly #sideIsReversed: boolean;

  constructor(around: PhilipsSurroundings) {
    super(around, { map: TDA8366_MAP, spareSubAddresses: [], narrowest: 0.8 });
    this.#sideIsReversed = new Random(around.seed, "aft code").chance(0.5);
  }

  protected override get startsSoftly(): boolean {
    return !this.isSet("nominalStart");
  }

  protected override get colourMode(): ColourMode {
    return this.isSet("colourFreeRun") ? "none" : super.colourMode;
  }

  override applySwitches(): void {
    this.around.video.muteTuner(this.isSet("ifVideoOff"));
    super.applySwitches();
  }

  protected versionStatus(noise: number): number {
    const errorKHz = this.around.ifStage.aftErrorKHz(AFC_WANDER_KHZ);
    const windowKHz = this.isSet("wideAfc") ? WIDE_WINDOW_KHZ : NARROW_WINDOW_KHZ;
    const isHigh = errorKHz > 0;
    return (
      (Math.abs(errorKHz) <= windowKHz / 2 ? 0x08 : 0) |
      (isHigh === this.#sideIsReversed ? 0 : 0x04) |
      (noise & 0x23)
    );
  }
}
