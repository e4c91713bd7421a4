import { Random } from "../random.js";
import { type GeometryControls, type NominalScan, S_RATIO_PLACES } from "../scan-curves.js";

const NOMINAL = 0x1f;
const NOMINAL_ZOOM = 0x19;
const TOP = 0x3f;

/** No curve in the datasheet is labelled with its code. */
const UNLABELLED = [
  "size",
  "position",
  "slope",
  "hPhase",
  "width",
  "parabola",
  "corner",
  "trapezium",
] as const;

/** By EXP and CL: normal, compressed, expanded, expanded and lifted. The amounts are assumed. */
const MODE_ZOOMS = [1, 0.75, 4 / 3, 4 / 3];
const MODE_LIFTS_HEIGHTS = [0, 0, 0, 0.08];
/** A zoomed scan is held and blanked beyond this share of the plain one. */
const ZOOM_LIMIT = 1.06;

/** From -1 to 1 whatever its `depth`. Past the nominal scan it goes on straight, so that it never folds back. */
function sCurve(drive: number, depth: number): number {
  const over = Math.abs(drive) - 1;
  if (over > 0) return Math.sign(drive) * (1 + (1 - 2 * depth) * over);
  return drive + depth * drive * (1 - drive * drive);
}

/** The geometry processor: a sawtooth, then amplitude, S-correction, zoom and shift, and the east-west drive. */
export class PhilipsGeometry {
  readonly #reversed: ReadonlySet<string>;
  readonly #narrowest: number;

  /** `narrowest` is the width at the far end of its control, as a share of the widest. */
  constructor(seed: number, narrowest: number) {
    const random = new Random(seed, "geometry directions");
    this.#reversed = new Set(UNLABELLED.filter(() => random.chance(0.5)));
    this.#narrowest = narrowest;
  }

  /** `sawtoothGain` is the error of the resistor and capacitor that set the slope. */
  scan(controls: GeometryControls, sawtoothGain: number): NominalScan {
    const between = (name: (typeof UNLABELLED)[number], low: number, high: number): number => {
      const share = (controls[name] ?? NOMINAL) / TOP;
      return low + (high - low) * (this.#reversed.has(name) ? 1 - share : share);
    };
    const { sCorrection = NOMINAL, zoom: zoomCode = NOMINAL_ZOOM, heightMode = 0 } = controls;
    const slope = between("slope", 0.8, 1.2) * sawtoothGain;
    const amplitude = between("size", 0.8, 1.2);
    const zoom = (0.75 + zoomCode / 100) * MODE_ZOOMS[heightMode];
    const shift = between("position", -0.05, 0.05);
    const lift = MODE_LIFTS_HEIGHTS[heightMode];

    // x runs from -1 to 1 over the active lines. The sawtooth starts from a fixed level, so the slope holds the top.
    const driveAt = (x: number): number => amplitude * (slope * (x + 1) - 1);
    const heightsAt = (x: number): number => (zoom * sCurve(driveAt(x), (0.3 * sCorrection) / TOP)) / 2;
    const slopeOver = ([from, to]: readonly number[]): number =>
      (heightsAt(to) - heightsAt(from) + heightsAt(-from) - heightsAt(-to)) / (to - from);
    const [top, middle, bottom] = [-1, 0, 1].map(heightsAt);

    const width = between("width", this.#narrowest, 1);
    const nominalWidth = (this.#narrowest + 1) / 2;
    return {
      ramp: {
        height: bottom - top,
        centre: (top + bottom) / 2 + shift - lift,
        limits: zoom > 1 ? [top, bottom].map((edge) => shift + (ZOOM_LIMIT * edge) / zoom) : undefined,
      },
      linearityRatio: (middle - top) / (bottom - middle),
      sRatio: slopeOver(S_RATIO_PLACES.edge) / slopeOver(S_RATIO_PLACES.middle),
      verticalDelayLines: 0,
      horizontalShiftUs: between("hPhase", -2, 2),
      // The blanking starts where the sawtooth passes its middle, not at the picture's middle line.
      blankedFromRow: controls.serviceBlanking ? 1 / (2 * slope) : undefined,
      eastWest: {
        width: width / nominalWidth,
        parabola: between("parabola", 0, 0.22),
        corner: between("corner", 0, 0.43),
        trapezium: between("trapezium", -0.05, 0.05) / width,
        driveAtTop: zoom * driveAt(-1) - 2 * lift,
        driveAtBottom: zoom * driveAt(1) - 2 * lift,
      },
    };
  }
}
