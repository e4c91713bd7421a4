import { type GeometryControls, type NominalScan, plainScan } from "../scan-curves.js";
import type { BitRange, ChipSurroundings } from "./jungle-chip.js";
import { M527 } from "./m527.js";
import { reportedSystemCode } from "./system-code.js";

const MAP = {
  switchB: [0x00, 6, 6],
  audioSwitch: [0x01, 6, 6],
  idAdjust: [0x01, 5, 0],
  switchA: [0x02, 6, 6],
  trap: [0x02, 5, 5],
  doubleTrap: [0x02, 4, 4],
  trapFine2: [0x02, 3, 3],
  acl: [0x02, 2, 2],
  delayFine: [0x02, 1, 1],
  switchK: [0x02, 0, 0],
  volume: [0x03, 6, 0],
  sharpness: [0x04, 5, 0],
  contrast: [0x05, 6, 0],
  autoSystem: [0x06, 5, 5],
  ycInput: [0x06, 4, 4],
  blackStretch: [0x06, 3, 3],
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
  clampOff: [0x10, 6, 6],
  trapFine1: [0x10, 5, 5],
  afcGain: [0x13, 5, 5],
  hFree: [0x13, 4, 4],
  serviceSwitch: [0x13, 3, 3],
  vPhase: [0x13, 2, 0],
} as const satisfies Record<string, BitRange>;

const STANDARD_CUT_OFF = 128;
const MAX_V_DELAY_LINES = 4;
const STATUS_KILLER_OFF = 0x20;
const STATUS_ID = 0x10;

export class M52727sp extends M527<keyof typeof MAP> {
  constructor(around: ChipSurroundings) {
    super(around, MAP);
  }

  protected get blackLift(): number {
    return (this.highestOf("cutOffRed", "cutOffGreen", "cutOffBlue") - STANDARD_CUT_OFF) / 255;
  }

  protected override get freeRunning(): boolean {
    return this.isSet("hFree");
  }

  nominalScan({ hPhase, vPhase = 0 }: GeometryControls): NominalScan {
    return { ...plainScan(hPhase), verticalDelayLines: Math.min(vPhase, MAX_V_DELAY_LINES) };
  }

  transmit(into: Uint8Array): boolean {
    const { colour } = this.around;
    into.fill(0xff);
    into[0] =
      (this.fieldHz === 60 ? 0x80 : 0) |
      (colour.killerOpen ? STATUS_KILLER_OFF : 0) |
      (colour.killerOpen && this.service.identHolds(this.value("idAdjust")) ? STATUS_ID : 0) |
      (reportedSystemCode(colour, this.value("system")) << 1) |
      (colour.mode === "auto" && colour.identified ? 0x01 : 0);
    return true;
  }

  protected readGeometry(): GeometryControls {
    return { hPhase: this.value("hPhase"), vPhase: this.value("vPhase") };
  }
}
