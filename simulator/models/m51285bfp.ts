import type { PipWiring } from "../chassis.js";
import type { ColourDecoder } from "../colour-decoder.js";
import { recordMisuse } from "../misuse.js";
import type { Pins } from "../pins.js";
import type { ExternalInput, VideoInput, VideoPath } from "../video-path.js";

const PAL_CRYSTAL_KHZ = 4433.619;
const NTSC_CRYSTAL_KHZ = 3579.545;
const PAL_KILLER_LIMIT_MV = 2800;

/** The picture-in-picture encoder. Without wiring it is not fitted, and never shows anything. */
export class M51285bfp {
  readonly misuse: string[] = [];
  readonly #pins: Pins;
  readonly #wiring: PipWiring | undefined;
  readonly #burstDetector: ColourDecoder;
  readonly #mainPicture: VideoPath;
  #powered = false;

  constructor(
    pins: Pins,
    wiring: PipWiring | undefined,
    mainPicture: VideoPath,
    burstDetector: ColourDecoder,
  ) {
    this.#pins = pins;
    this.#wiring = wiring;
    this.#burstDetector = burstDetector;
    this.#mainPicture = mainPicture;
    pins.wireLevel(wiring?.syncDetect, () => !mainPicture.sampleLock());
    pins.wireLevel(wiring?.killer, () => !burstDetector.killerOpen);
  }

  get insetVisible(): boolean {
    return this.#powered && this.#pins.isHigh(this.#wiring?.enable);
  }

  get swapped(): boolean {
    return this.#pins.isHigh(this.#wiring?.swap);
  }

  get insetSource(): VideoInput {
    return this.swapped ? this.#mainPicture.input : this.#secondSource;
  }

  get #secondSource(): ExternalInput {
    return this.#pins.isHigh(this.#wiring?.sourceSelect) ? "yc" : "av";
  }

  get system(): "PAL" | "NTSC" {
    return this.#wiring?.linkedSystem ?? (this.#pins.isHigh(this.#wiring?.ntscMode) ? "NTSC" : "PAL");
  }

  /** The subcarrier that the selected crystal gives. */
  get crystalKHz(): number {
    return this.#wiring?.linkedSystem === "PAL" || this.#pins.isHigh(this.#wiring?.crystal443)
      ? PAL_CRYSTAL_KHZ
      : NTSC_CRYSTAL_KHZ;
  }

  get freeRun(): boolean {
    return this.#pins.isHigh(this.#wiring?.freeRun);
  }

  get frame(): boolean {
    return this.#pins.isHigh(this.#wiring?.frame);
  }

  get killerLevelMv(): number {
    return this.#pins.drivenMv(this.#wiring?.killerLevel);
  }

  /** Call it after every change of a pin or of the supply: even a passing state counts as misuse. */
  applyPins(powered: boolean): void {
    this.#powered = powered;
    this.#mainPicture.swapFor(this.swapped ? this.#secondSource : null);
    const pal = this.system === "PAL";
    const crystal443 = this.crystalKHz === PAL_CRYSTAL_KHZ;
    this.#burstDetector.select(`${this.system}-${crystal443 ? "4.43" : "3.58"}`);
    if (powered && pal && this.killerLevelMv >= PAL_KILLER_LIMIT_MV) {
      recordMisuse(this.misuse, "killer level at or over 2.8 V in PAL");
    }
    if (this.insetVisible && pal !== crystal443) {
      recordMisuse(this.misuse, `inset shown in ${this.system} with the other system's crystal`);
    }
  }
}
