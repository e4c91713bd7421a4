import type { ColourMode } from "../colour-decoder.js";
import { recordMisuse } from "../misuse.js";
import { type GeometryControls, type NominalScan, plainScan } from "../scan-curves.js";
import type { FieldHz } from "../signal.js";
import { type BitRange, type ChipSurroundings, JungleChip } from "./jungle-chip.js";

const MAP = {
  aperture1: [0x02, 5, 4],
  aperture2: [0x02, 3, 2],
  sharpness: [0x03, 5, 0],
  contrast: [0x04, 6, 0],
  coringLevel: [0x05, 2, 0],
  colour: [0x07, 6, 0],
  tint: [0x08, 6, 0],
  hPhase: [0x0a, 6, 3],
  gammaPoint: [0x0a, 2, 0],
  brightness: [0x0b, 6, 0],
  driveRed: [0x0c, 5, 0],
  driveBlue: [0x0d, 5, 0],
  cutOffRed: [0x0e, 6, 0],
  cutOffGreen: [0x0f, 6, 0],
  cutOffBlue: [0x10, 6, 0],
  blankRed: [0x11, 6, 6],
  blankGreen: [0x11, 5, 5],
  blankBlue: [0x11, 4, 4],
  fleshCorrection: [0x11, 1, 1],
  demodulationAxis: [0x11, 0, 0],
  serviceSwitch: [0x12, 3, 3],
  afcSpeed: [0x12, 2, 2],
  autoPedestal: [0x12, 1, 1],
  lumaNoiseReduction: [0x12, 0, 0],
} as const satisfies Record<string, BitRange>;

/** The middle one of the three at which the datasheet measures the output. */
const STANDARD_CUT_OFF = 64;

export class M52300bsp extends JungleChip<keyof typeof MAP> {
  /** Sound does not pass through this chip. */
  protected readonly audioMuted: boolean = false;
  protected readonly colourMode: ColourMode = "NTSC-3.58";

  constructor(around: ChipSurroundings) {
    super(around, MAP);
  }

  get verticalStopped(): boolean {
    return this.isSet("serviceSwitch");
  }

  protected get blackLift(): number {
    return (this.highestOf("cutOffRed", "cutOffGreen", "cutOffBlue") - STANDARD_CUT_OFF) / 127;
  }

  protected get videoMuted(): boolean {
    return this.isSet("blankRed") && this.isSet("blankGreen") && this.isSet("blankBlue");
  }

  protected override get powerUpFieldHz(): FieldHz {
    return 60;
  }

  nominalScan({ hPhase }: GeometryControls): NominalScan {
    return plainScan(hPhase);
  }

  transmit(): boolean {
    recordMisuse(this.misuse, "a read of a write-only chip");
    return false;
  }

  protected readGeometry(): GeometryControls {
    return { hPhase: this.value("hPhase") };
  }
}
