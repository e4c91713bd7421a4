import { Random } from "../random.js";
import { type GeometryControls, type NominalScan, plainScan } from "../scan-curves.js";
import type { BitRange, ChipSurroundings } from "./jungle-chip.js";
import { M527 } from "./m527.js";
import { reportedSystemCode } from "./system-code.js";

const MAP = {
  positiveModulation: [0x00, 6, 6],
  rfAgcDelay: [0x00, 5, 0],
  audioSwitch: [0x01, 6, 6],
  vco: [0x01, 5, 0],
  videoOutGainDown: [0x02, 6, 6],
  trap: [0x02, 5, 5],
  doubleTrap: [0x02, 4, 4],
  trapFine2: [0x02, 3, 3],
  ycInput: [0x02, 2, 2],
  delayFine: [0x02, 1, 1],
  sound45MHz: [0x02, 0, 0],
  volume: [0x03, 6, 0],
  defeat: [0x04, 6, 6],
  sharpness: [0x04, 5, 0],
  contrast: [0x05, 6, 0],
  autoSystem: [0x06, 5, 5],
  externalInput: [0x06, 2, 2],
  delayTime: [0x06, 1, 0],
  tint: [0x07, 6, 0],
  colour: [0x08, 6, 0],
  hPhase: [0x09, 6, 3],
  system: [0x09, 2, 0],
  brightness: [0x0a, 6, 0],
  videoMute: [0x0b, 6, 6],
  driveRed: [0x0b, 5, 0],
  driveBlue: [0x0c, 5, 0],
  cutOffRed: [0x0d, 7, 0],
  cutOffGreen: [0x0e, 7, 0],
  cutOffBlue: [0x0f, 7, 0],
  hFrequencyDown: [0x10, 6, 6],
  trapFine1: [0x10, 5, 5],
  vPosition: [0x10, 4, 0],
  vSize: [0x11, 5, 0],
  subPosition: [0x12, 1, 0],
  peakAclHigh: [0x13, 6, 6],
  afcGain: [0x13, 5, 5],
  hStop: [0x13, 4, 4],
  serviceSwitch: [0x13, 3, 3],
  peakAclLow: [0x13, 2, 0],
} as const satisfies Record<string, BitRange>;

const AFT_WINDOW_KHZ = 100;
const AFT_WANDER_KHZ = 300;
const VCO_CENTRE = 32;
const VCO_STEP_KHZ = 20;
const STANDARD_CUT_OFF = 16;
/** Assumed; the datasheet gives only the direction. */
const LINE_RATE_DOWN_HZ = 150;
const INITIAL_SIZE = 32;
const INITIAL_POSITION = 24;
const HEIGHTS_PER_STEP = 0.008;
/** Normal, upside, downside, normal. The amount is assumed. */
const SUB_POSITION_HEIGHTS = [0, 0.04, -0.04, 0];

export class M52779sp extends M527<keyof typeof MAP> {
  // The figure that decodes the AFT bits is lost, so each seed is one of the eight possible chips.
  readonly #windowIsAft1: boolean;
  readonly #aftInversion: number;

  constructor(around: ChipSurroundings) {
    super(around, MAP);
    const random = new Random(around.seed, "aft code");
    this.#windowIsAft1 = random.chance(0.5);
    this.#aftInversion = random.byte() & 3;
  }

  override get vcoShiftKHz(): number {
    return (this.value("vco") - VCO_CENTRE) * VCO_STEP_KHZ;
  }

  override get freeRunningHz(): number {
    return super.freeRunningHz - this.value("hFrequencyDown") * LINE_RATE_DOWN_HZ;
  }

  protected get blackLift(): number {
    return (this.highestOf("cutOffRed", "cutOffGreen", "cutOffBlue") - STANDARD_CUT_OFF) / 255;
  }

  protected override get lineStopped(): boolean {
    return this.isSet("hStop");
  }

  override functions(): Record<string, number> {
    const { peakAclHigh, peakAclLow, ...others } = super.functions();
    return { ...others, peakAcl: (peakAclHigh << 3) | peakAclLow };
  }

  nominalScan({
    size = INITIAL_SIZE,
    position = INITIAL_POSITION,
    subPosition = 0,
    hPhase,
  }: GeometryControls): NominalScan {
    const height = 1 + (size - INITIAL_SIZE) * HEIGHTS_PER_STEP;
    const centre = (position - INITIAL_POSITION) * HEIGHTS_PER_STEP + SUB_POSITION_HEIGHTS[subPosition];
    return { ...plainScan(hPhase), ramp: { height, centre } };
  }

  transmit(into: Uint8Array): boolean {
    const { video, colour } = this.around;
    into.fill(0xff);
    into[0] =
      (this.fieldHz === 60 ? 0x80 : 0) |
      (video.sampleLock() ? 0x40 : 0) |
      (this.#aftCode() << 4) |
      (reportedSystemCode(colour, this.value("system")) << 1) |
      ((colour.mode === "auto" ? colour.identified : colour.killerOpen) ? 0x01 : 0);
    return true;
  }

  protected readGeometry(): GeometryControls {
    return {
      size: this.value("vSize"),
      position: this.value("vPosition"),
      subPosition: this.value("subPosition"),
      hPhase: this.value("hPhase"),
    };
  }

  #aftCode(): number {
    const errorKHz = this.around.ifStage.aftErrorKHz(AFT_WANDER_KHZ, this.vcoShiftKHz);
    const inWindow = Math.abs(errorKHz) <= AFT_WINDOW_KHZ ? 1 : 0;
    const high = errorKHz > 0 ? 1 : 0;
    return (this.#windowIsAft1 ? (inWindow << 1) | high : (high << 1) | inWindow) ^ this.#aftInversion;
  }
}
