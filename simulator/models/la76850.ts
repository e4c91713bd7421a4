import { datasheetCurve } from "../arithmetic.js";
import type { ColourMode } from "../colour-decoder.js";
import type { GeometryControls, NominalScan } from "../scan-curves.js";
import type { FieldHz } from "../signal.js";
import { type BitRange, type ChipSurroundings, JungleChip } from "./jungle-chip.js";

// The datasheet's page for 00H to 0FH is lost: those rows follow the order of its register lists.
const MAP = {
  testDisable: [0x00, 7, 7],
  afcGain: [0x00, 6, 6],
  hFrequency: [0x00, 5, 0],
  vResetTiming: [0x01, 7, 7],
  audioMute: [0x01, 6, 6],
  videoMute: [0x01, 5, 5],
  hPhase: [0x01, 4, 0],
  syncKill: [0x02, 7, 7],
  vSize: [0x02, 6, 0],
  vSeparationUp: [0x03, 7, 7],
  vKill: [0x03, 6, 6],
  vPosition: [0x03, 5, 0],
  hBlankLeft: [0x04, 7, 5],
  vLinearity: [0x04, 4, 0],
  hBlankRight: [0x05, 7, 5],
  vSCorrection: [0x05, 4, 0],
  vTest: [0x06, 7, 6],
  vCompensation: [0x06, 5, 3],
  countDownMode: [0x06, 2, 0],
  rgbTest: [0x0b, 7, 7],
  halfTone: [0x0b, 6, 5],
  halfToneDefeat: [0x0b, 4, 4],
  a2Switch: [0x0c, 7, 7],
  blankDefeat: [0x0d, 7, 7],
  subBias: [0x0d, 6, 0],
  audioMonitor: [0x0e, 7, 7],
  brightness: [0x0e, 6, 0],
  soundTrap: [0x0f, 7, 7],
  contrast: [0x0f, 6, 0],
  osdContrastTest: [0x10, 7, 7],
  osdContrast: [0x10, 6, 0],
  coringGain: [0x11, 7, 6],
  sharpness: [0x11, 5, 0],
  trapTest: [0x14, 6, 4],
  filterSystem: [0x14, 3, 0],
  grayMode: [0x15, 7, 7],
  crossBlackWhite: [0x15, 6, 5],
  vBlankSwitch: [0x16, 7, 7],
  flybackBlankSwitch: [0x16, 6, 6],
  lumaAllPass: [0x16, 4, 4],
  preOvershoot: [0x16, 3, 2],
  lumaGammaStart: [0x17, 7, 6],
  contrastTest: [0x19, 7, 7],
  digitalOsd: [0x19, 6, 6],
  brightAblDefeat: [0x19, 5, 5],
  midStopDefeat: [0x19, 4, 4],
  rgbTemperature: [0x19, 3, 3],
  brightAblThreshold: [0x19, 2, 0],
  volume: [0x1c, 6, 0],
  overModulation: [0x1d, 7, 7],
  volumeFilterDefeat: [0x1d, 6, 6],
  rfAgcDelay: [0x1d, 5, 0],
  fmMute: [0x1e, 7, 7],
  deEmphasis: [0x1e, 6, 6],
  vifSystem: [0x1e, 5, 4],
  sifSystem: [0x1e, 3, 2],
  fmGain: [0x1e, 1, 1],
  ifAgcDefeat: [0x1e, 0, 0],
  videoLevel: [0x1f, 7, 5],
} as const satisfies Record<string, BitRange>;

const EMPTY_SUB_ADDRESSES = [0x07, 0x08, 0x09, 0x0a, 0x12, 0x13, 0x18, 0x1a, 0x1b];

const STANDARD_SUB_BIAS = 64;
/** The free-running rate is given at this code. The step, and that it runs downwards, are assumed. */
const STANDARD_H_FREQUENCY = 63;
const LINE_HZ_PER_STEP = 12;

const NOMINAL_RAMP_VOLTS = 0.95;
const NOMINAL_DC_VOLTS = 2.4;
const rampVolts = datasheetCurve(64, 0.51, NOMINAL_RAMP_VOLTS, 1.3);
const dcVolts = datasheetCurve(32, 2.0, NOMINAL_DC_VOLTS, 2.8);
const linearityRatio = datasheetCurve(16, 1.32, 1, 0.72);
const sRatio = datasheetCurve(16, 1.23, 0.9, 0.64);
const horizontalShiftUs = datasheetCurve(16, -2.4, 0, 2.4);

/** By the two low bits of the count-down mode; the third only selects non-standard counting. */
const FORCED_FIELD_HZ: readonly (FieldHz | undefined)[] = [undefined, 50, 60, undefined];
const COUNT_DOWN_NON_STANDARD = 4;

export class La76850 extends JungleChip<keyof typeof MAP> {
  protected readonly colourMode: ColourMode = "none";

  constructor(around: ChipSurroundings) {
    super(around, MAP, EMPTY_SUB_ADDRESSES);
  }

  get verticalStopped(): boolean {
    return this.isSet("vKill");
  }

  override get showsOwnPattern(): boolean {
    return this.isSet("crossBlackWhite");
  }

  override get freeRunningHz(): number {
    return super.freeRunningHz + (this.value("hFrequency") - STANDARD_H_FREQUENCY) * LINE_HZ_PER_STEP;
  }

  /** With one gun, the sub-bias is its cut-off. */
  protected get blackLift(): number {
    return (this.value("subBias") - STANDARD_SUB_BIAS) / 127;
  }

  protected get videoMuted(): boolean {
    return this.isSet("testDisable") && this.isSet("videoMute");
  }

  protected get audioMuted(): boolean {
    return (this.isSet("testDisable") && this.isSet("audioMute")) || this.value("volume") === 0;
  }

  protected override get freeRunning(): boolean {
    return this.isSet("syncKill");
  }

  override fieldHzAt(atMs: number): FieldHz {
    return FORCED_FIELD_HZ[this.value("countDownMode") & 3] ?? super.fieldHzAt(atMs);
  }

  nominalScan({
    size = 64,
    position = 32,
    linearity = 16,
    sCorrection = 16,
    hPhase = 16,
  }: GeometryControls): NominalScan {
    return {
      ramp: {
        height: rampVolts(size) / NOMINAL_RAMP_VOLTS,
        centre: (dcVolts(position) - NOMINAL_DC_VOLTS) / NOMINAL_RAMP_VOLTS,
      },
      linearityRatio: linearityRatio(linearity),
      sRatio: sRatio(sCorrection),
      verticalDelayLines: 0,
      horizontalShiftUs: horizontalShiftUs(hPhase),
    };
  }

  transmit(into: Uint8Array): boolean {
    const { ifStage, video } = this.around;
    // One sample serves all three sync bits, so comparing them cannot unmask a false lock.
    const locked = video.sampleLock();
    into.fill(0xff);
    into[0] =
      (this.service.rfAgcHigh(this.value("rfAgcDelay")) ? 0x10 : 0) |
      (ifStage.locked ? 0 : 0x08) |
      (locked ? 0x04 : 0) |
      (this.fieldHz === 60 ? 0x02 : 0) |
      (locked && this.value("countDownMode") < COUNT_DOWN_NON_STANDARD ? 0x01 : 0);
    if (into.length > 1) into[1] = locked ? 0x01 : 0;
    return true;
  }

  protected readGeometry(): GeometryControls {
    return {
      size: this.value("vSize"),
      position: this.value("vPosition"),
      linearity: this.value("vLinearity"),
      sCorrection: this.value("vSCorrection"),
      hPhase: this.value("hPhase"),
    };
  }
}
