/** The TDA8376's registers are its datasheet's table 1. The TDA8366's come second-hand, from Ralf Brown's I2C list. */
import type { BitRange } from "./jungle-chip.js";

const COMMON = {
  source: [0x00, 7, 6],
  pipSource: [0x00, 5, 4],
  lineLoop: [0x00, 3, 2],
  crystals: [0x00, 1, 0],
  fieldRate: [0x01, 7, 6],
  deinterlace: [0x01, 5, 5],
  running: [0x01, 4, 4],
  syncOff: [0x01, 3, 3],
  colourMode: [0x01, 2, 0],
  tint: [0x02, 5, 0],
  hShift: [0x03, 5, 0],
  width: [0x04, 5, 0],
  parabola: [0x05, 5, 0],
  corner: [0x06, 5, 0],
  trapezium: [0x07, 5, 0],
  searchWindow: [0x08, 7, 7],
  vSlope: [0x08, 5, 0],
  identOff: [0x09, 7, 7],
  longBlanking: [0x09, 6, 6],
  vAmplitude: [0x09, 5, 0],
  ehtTracksWidth: [0x0a, 7, 7],
  verticalGuard: [0x0a, 6, 6],
  sCorrection: [0x0a, 5, 0],
  serviceBlanking: [0x0b, 7, 7],
  overvoltageStops: [0x0b, 6, 6],
  vShift: [0x0b, 5, 0],
  driveRed: [0x0c, 5, 0],
  yIsComposite: [0x0d, 6, 6],
  driveGreen: [0x0d, 5, 0],
  palMatrix: [0x0e, 7, 7],
  driveBlue: [0x0e, 5, 0],
  lumaDelay: [0x0f, 7, 4],
  sharpness: [0x0f, 3, 0],
  rgbBlanking: [0x10, 7, 7],
  coring: [0x10, 6, 6],
  brightness: [0x10, 5, 0],
  rgb1Insertion: [0x11, 7, 7],
  colour: [0x11, 5, 0],
  contrast: [0x12, 5, 0],
} as const satisfies Record<string, BitRange>;

export type CommonFunction = keyof typeof COMMON;

export const TDA8376_MAP = {
  ...COMMON,
  expand: [0x0c, 7, 7],
  compress: [0x0c, 6, 6],
  rgb2Insertion: [0x11, 6, 6],
} as const satisfies Record<string, BitRange>;

export const TDA8376A_MAP = {
  ...COMMON,
  rgb2Insertion: [0x11, 6, 6],
  zoom: [0x16, 5, 0],
} as const satisfies Record<string, BitRange>;

export const TDA8366_MAP = {
  ...COMMON,
  expand: [0x0c, 7, 7],
  compress: [0x0c, 6, 6],
  nominalStart: [0x0d, 7, 7],
  colourFreeRun: [0x0e, 6, 6],
  wideAfc: [0x12, 7, 7],
  lowIfGain: [0x12, 6, 6],
  positiveModulation: [0x13, 7, 7],
  ifVideoOff: [0x13, 6, 6],
  rfAgcDelay: [0x13, 5, 0],
} as const satisfies Record<string, BitRange>;
