import { deepFreeze } from "../../modules/support/freeze.js";
import { FAMILY_FIELDS } from "../m527-family.js";
import { guessed, inferred, type RegisterMap } from "../register-map.js";

// The datasheet gives each switch's sub-address, but the scan has lost its bit. Those follow the M52779SP.
// The initial bytes follow the two text tables; the figure beside them disagrees in four places.
export const MAP = deepFreeze({
  address: 0x5d,
  initial: [
    { from: 0x00, bytes: [0x00, 0x20, 0x00, 0x00, 0x00, 0x20, 0x02, 0x40, 0x00, 0x40] },
    { from: 0x0a, bytes: [0x20, 0x20, 0x20, 0x80, 0x80, 0x80, 0x20] },
    { from: 0x13, bytes: [0x00] },
  ],
  fields: {
    ...FAMILY_FIELDS,
    switchB: inferred(0x00, 6, 1, "1 pulls the spare output B low"),
    externalAudio: inferred(0x01, 6, 1, "external audio input"),
    idAdjust: guessed(0x01, 0, 6, "DC level at the ID ADJ pin; that it moves the ident threshold is a guess"),
    switchA: inferred(0x02, 6, 1, "1 pulls the spare output A low"),
    trap: inferred(0x02, 5, 1, "chroma trap on"),
    doubleTrap: inferred(0x02, 4, 1, "second chroma trap on"),
    trapFine2: inferred(0x02, 3, 1, "1 raises the trap frequency"),
    peakAcl: inferred(0x02, 2, 1, "peak contrast limit"),
    lumaDelayFine: inferred(0x02, 1, 1, "0 adds 40 ns of luminance delay"),
    // The standard conditions list it after the fine delay, and no page says what it does.
    switchK: { ...inferred(0x02, 0, 1, "SWK, a switch of unknown function"), givesWay: true },
    autoSystem: inferred(0x06, 5, 1, "1 lets the chip search for the colour system"),
    ycInput: inferred(0x06, 4, 1, "Y/C input; may be swapped with black stretch"),
    blackStretch: inferred(0x06, 3, 1, "black stretch on"),
    externalVideo: inferred(0x06, 2, 1, "external video input"),
    driveRed: {
      ...guessed(0x0b, 0, 6, "red gain, or green: the datasheet says both"),
      guns: ["red", "green"],
    },
    videoMute: inferred(0x0b, 6, 1, "1 blanks the picture"),
    clampOff: guessed(0x10, 6, 1, "1 turns the input clamp off"),
    trapFine1: inferred(0x10, 5, 1, "1 raises the trap frequency"),
    afcGain: inferred(0x13, 5, 1, "1 for a fast line loop"),
    hFree: inferred(0x13, 4, 1, "1 lets the line oscillator run free; it does not stop it"),
    service: inferred(0x13, 3, 1, "1 collapses the raster to a line"),
    vPhase: inferred(0x13, 0, 3, "delay of the vertical pulse; 0 to 4 are useful"),
  },
  statusBytes: 1,
  statusFields: {
    is60Hz: inferred(0, 7, 1, "1 at 60 Hz"),
    killerOff: guessed(0, 5, 1, "killer; 1 is taken to mean colour, as on the M52779SP"),
    ident: inferred(0, 4, 1, "colour ident"),
    systemFound: inferred(0, 1, 3, "3.58 MHz, NTSC and SECAM bits"),
    identified: inferred(0, 0, 1, "1 when auto mode has found the system"),
  },
} satisfies RegisterMap);
