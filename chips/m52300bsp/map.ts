import { deepFreeze } from "../../modules/support/freeze.js";
import { documented, guessed, type RegisterMap } from "../register-map.js";

// The datasheet's standard test conditions stand in for an initial table.
// The switches' places are documented; they are graded by their polarity, which is not.
export const MAP = deepFreeze({
  address: 0x5d,
  initial: [
    { from: 0x02, bytes: [0x00, 0x20, 0x40, 0x04] },
    { from: 0x07, bytes: [0x40, 0x40] },
    { from: 0x0a, bytes: [0x04, 0x40, 0x20, 0x20, 0x7f, 0x7f, 0x7f, 0x02, 0x00] },
  ],
  fields: {
    aperture1: documented(0x02, 4, 2, "delay-line aperture control 1"),
    aperture2: documented(0x02, 2, 2, "delay-line aperture control 2"),
    sharpness: documented(0x03, 0, 6, "soft to sharp"),
    contrast: documented(0x04, 0, 7, "video gain"),
    coring: documented(0x05, 0, 3, "coring level of the noise reduction"),
    colour: documented(0x07, 0, 7, "saturation"),
    tint: documented(0x08, 0, 7, "hue; the middle is neutral"),
    hPhase: documented(0x0a, 3, 4, "horizontal position"),
    gamma: documented(0x0a, 0, 3, "gamma point"),
    brightness: documented(0x0b, 0, 7, "black level"),
    driveRed: documented(0x0c, 0, 6, "red gain"),
    driveBlue: documented(0x0d, 0, 6, "blue gain"),
    cutOffRed: documented(0x0e, 0, 7, "red black level"),
    cutOffGreen: documented(0x0f, 0, 7, "green black level"),
    cutOffBlue: documented(0x10, 0, 7, "blue black level"),
    blankRed: guessed(0x11, 6, 1, "1 blanks red"),
    blankGreen: guessed(0x11, 5, 1, "1 blanks green"),
    blankBlue: guessed(0x11, 4, 1, "1 blanks blue"),
    fleshTone: guessed(0x11, 1, 1, "flesh tone correction on"),
    demodulationAxis: guessed(0x11, 0, 1, "demodulation angle: 0 is 90 degrees, 1 is 100"),
    service: guessed(0x12, 3, 1, "1 collapses the raster to a line"),
    afcGain: guessed(0x12, 2, 1, "1 for a fast line loop"),
    blackStretch: guessed(0x12, 1, 1, "automatic pedestal (black stretch) on"),
    noiseReduction: guessed(0x12, 0, 1, "luminance noise reduction on"),
  },
  statusBytes: 0,
  statusFields: {},
} satisfies RegisterMap);
