import { deepFreeze } from "../../modules/support/freeze.js";
import { FAMILY_FIELDS } from "../m527-family.js";
import { documented, guessed, inferred, type RegisterMap } from "../register-map.js";

// The scan has slipped the column of the fine delay, which the initial table places.
export const MAP = deepFreeze({
  address: 0x5d,
  initial: [
    { from: 0x00, bytes: [0x00, 0x20, 0x02, 0x00, 0x20, 0x20, 0x02, 0x40, 0x20, 0x40] },
    { from: 0x0a, bytes: [0x20, 0x20, 0x20, 0x10, 0x10, 0x10, 0x38, 0x20, 0x00, 0x40] },
  ],
  fields: {
    ...FAMILY_FIELDS,
    positiveModulation: documented(0x00, 6, 1, "1 for positive vision modulation (system L)"),
    rfAgc: documented(0x00, 0, 6, "RF AGC take-over point"),
    externalAudio: inferred(0x01, 6, 1, "audio switch; 1 is taken to select the external input"),
    ifVco: documented(0x01, 0, 6, "IF oscillator trim"),
    videoGainDown: documented(0x02, 6, 1, "1 lowers the detector's video output"),
    trap: documented(0x02, 5, 1, "chroma trap on"),
    doubleTrap: documented(0x02, 4, 1, "second chroma trap on"),
    trapFine2: documented(0x02, 3, 1, "1 raises the trap frequency"),
    ycInput: documented(0x02, 2, 1, "Y/C input"),
    lumaDelayFine: inferred(0x02, 1, 1, "0 adds 50 ns of luminance delay"),
    sound45: documented(0x02, 0, 1, "1 for 4.5 MHz sound, 0 for 5.5 to 6.5 MHz"),
    aftDefeat: documented(0x04, 6, 1, "defeat switch of the IF block"),
    autoSystem: documented(0x06, 5, 1, "1 lets the chip search for the colour system"),
    externalVideo: documented(0x06, 2, 1, "external video input"),
    videoMute: documented(0x0b, 6, 1, "1 blanks the picture"),
    hFrequencyDown: documented(0x10, 6, 1, "1 lowers the free-running line frequency"),
    trapFine1: documented(0x10, 5, 1, "1 raises the trap frequency"),
    vPosition: documented(0x10, 0, 5, "vertical position"),
    vSize: documented(0x11, 0, 6, "picture height"),
    subPosition: documented(0x12, 0, 2, "vertical shift: 0 and 3 none, 1 up, 2 down"),
    peakAcl: { ...documented(0x13, 0, 4, "peak contrast limit"), topBitShift: 6 },
    afcGain: documented(0x13, 5, 1, "1 for a fast line loop"),
    hStop: documented(0x13, 4, 1, "1 stops the line drive"),
    service: documented(0x13, 3, 1, "1 collapses the raster to a line"),
  },
  statusBytes: 1,
  statusFields: {
    is60Hz: documented(0, 7, 1, "1 at 60 Hz"),
    coincidence: documented(0, 6, 1, "1 with line sync"),
    aft: guessed(0, 4, 2, "AFT; the place is documented, but the codes are lost and are learned"),
    systemFound: documented(0, 1, 3, "3.58 MHz, NTSC and SECAM bits"),
    colourFound: documented(0, 0, 1, "auto: identified; forced: killer off"),
  },
} satisfies RegisterMap);
