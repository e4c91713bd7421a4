/** Raw register values. A chip ignores the controls it lacks. */
export interface GeometryControls {
  readonly size?: number;
  readonly position?: number;
  readonly subPosition?: number;
  readonly linearity?: number;
  readonly sCorrection?: number;
  readonly hPhase?: number;
  readonly vPhase?: number;
}

/** The ramp that a typical chip makes of its controls, before the tolerances of a chassis. */
export interface NominalScan {
  /** In picture heights. Absent where the chassis's potentiometers set size and centre. */
  readonly ramp?: { readonly height: number; readonly centre: number };
  readonly linearityRatio: number;
  readonly sRatio: number;
  readonly verticalDelayLines: number;
  readonly horizontalShiftUs: number;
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
