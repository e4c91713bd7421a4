import { PhilipsChip, type PhilipsSurroundings, type PhilipsVersion } from "./philips-chip.js";
import { TDA8376_MAP, TDA8376A_MAP } from "./philips-map.js";

const PLAIN: PhilipsVersion<never> = { map: TDA8376_MAP, spareSubAddresses: [0x13], narrowest: 0.8 };
const WITH_ZOOM: PhilipsVersion<never> = {
  map: TDA8376A_MAP,
  spareSubAddresses: [0x13, 0x14, 0x15],
  narrowest: 0.65,
};

export class Tda8376 extends PhilipsChip {
  readonly #isVariantA: boolean;

  constructor(around: PhilipsSurroundings, variant?: "A") {
    super(around, variant === "A" ? WITH_ZOOM : PLAIN);
    this.#isVariantA = variant === "A";
  }

  protected versionStatus(noise: number): number {
    return (
      (this.fastBlanking[1] ? 0x20 : 0) |
      (this.#isVariantA ? 0x08 : 0) |
      (noise & 0x04) |
      this.value("crystals")
    );
  }
}
