/** Raw register values. A chip ignores the controls it lacks. */
export interface GeometryControls {
  readonly size?: number;
  readonly position?: number;
  readonly subPosition?: number;
  readonly linearity?: number;
  readonly sCorrection?: number;
  readonly hPhase?: number;
  readonly vPhase?: number;
  readonly slope?: number;
  readonly width?: number;
  readonly parabola?: number;
  readonly corner?: number;
  readonly trapezium?: number;
  readonly zoom?: number;
  /** Normal, compressed, expanded, or expanded and lifted. */
  readonly heightMode?: number;
  readonly serviceBlanking?: number;
}

/** How the lines are shortened along the field. */
export interface EastWestDrive {
  /** Against that of the control's middle. */
  readonly width: number;
  /** The share of that width which is taken off where the vertical drive is ±1. */
  readonly parabola: number;
  /** The share of the parabola that is given back there. */
  readonly corner: number;
  /** How much more is taken off at the top than at the bottom. */
  readonly trapezium: number;
  /** The vertical drive from which these are made: nominally -1 and 1. */
  readonly driveAtTop: number;
  readonly driveAtBottom: number;
}

/** Where the LA76850's datasheet measures the S ratio: lines 155 to 179 and 274 to 298, of a field from -1 to 1. */
export const S_RATIO_PLACES = { middle: [-24 / 286, 24 / 286], edge: [214 / 286, 262 / 286] } as const;

/** The ramp that a typical chip makes of its controls, before the tolerances of a chassis. */
export interface NominalScan {
  /** In picture heights. Absent where the chassis's potentiometers set size and centre. */
  readonly ramp?: {
    readonly height: number;
    readonly centre: number;
    /** The highest and the lowest that the beam may go. Beyond them it is held and blanked. */
    readonly limits?: readonly number[];
  };
  readonly linearityRatio: number;
  readonly sRatio: number;
  readonly verticalDelayLines: number;
  readonly horizontalShiftUs: number;
  readonly eastWest?: EastWestDrive;
  /** As a share of the picture's height. */
  readonly blankedFromRow?: number;
}

const H_PHASE_CENTRE = 8;
const H_PHASE_STEP_US = 0.2;

/** What is assumed of the Mitsubishi chips: a fixed ramp shape and a four-bit H phase. */
export function plainScan(hPhase: number = H_PHASE_CENTRE): NominalScan {
  return {
    linearityRatio: 1,
    sRatio: 0.9,
    verticalDelayLines: 0,
    horizontalShiftUs: (hPhase - H_PHASE_CENTRE) * H_PHASE_STEP_US,
  };
}
