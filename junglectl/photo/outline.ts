// Fits the outline of a 4:3 screen to the marks on all four sides at once.
import { cameraSurprises, HALF_SIZES, type PhotoSize, roughCamera, type View, viewOf } from "./camera.js";
import { doubtOf, type EdgeCandidate } from "./edge-candidates.js";
import type { Mark, Station } from "./edge-marks.js";
import { costOf, fitRobustly } from "./least-squares.js";
import type { LineEnd } from "./line-ends.js";
import { lowestBy, mean, type Point, sum } from "./numbers.js";
import type { Side, Strip } from "./strip.js";

/** What was seen on one side. */
export interface Survey {
  readonly strip: Strip;
  readonly ends: readonly LineEnd[];
  /** The part that is clear of the rounded corners. */
  readonly span: Point;
  readonly stations: readonly Station[];
  /** A cell of the strip, outwards, in half widths of the screen. */
  readonly cellSize: number;
}

export interface EdgePoint {
  readonly side: Side;
  readonly at: Point;
  /** In half widths of the screen. */
  readonly deviation: number;
}

export interface Outline {
  /** Left, right, top and bottom. */
  readonly edges: readonly EdgeCandidate[];
  readonly camera: readonly number[];
  /** In squared standard deviations. */
  readonly cost: number;
}

/** Errors along an edge go together, so no point is trusted more closely than this, in half widths. */
const LEAST_DEVIATION = 0.0012;
/** For the same reason a side counts as this many points. */
const POINTS_PER_SIDE = 4;
/** What a side with nothing to speak for it weighs against the squared errors of a fit. */
export const DOUBT_COST = 20;
/** Round by round, how much further than its deviation a mark may be from the outline and still draw it. */
const SLACKS = [0.006, 0.003, 0.0015];

export function edgeErrors(view: View, points: readonly EdgePoint[]): number[] {
  return points.map(
    ({ side: { axis, sign }, at, deviation }) =>
      (sign * view.toScreen(at)[axis] - HALF_SIZES[axis]) / deviation,
  );
}

export class OutlineFitter {
  readonly #size: PhotoSize;
  readonly #surveys: readonly Survey[];
  readonly #points = new Map<Mark, EdgePoint>();

  constructor(size: PhotoSize, surveys: readonly Survey[]) {
    this.#size = size;
    this.#surveys = surveys;
    for (const { strip, stations, cellSize } of surveys) {
      for (const { along, marks } of stations) {
        for (const mark of marks) {
          const deviation = Math.hypot(LEAST_DEVIATION, mark.deviationCells * cellSize);
          this.#points.set(mark, { side: strip.side, at: strip.toPhoto(along, mark.out), deviation });
        }
      }
    }
  }

  pointsOf({ marks }: EdgeCandidate): EdgePoint[] {
    return marks.flatMap((mark) => (mark ? this.#points.get(mark)! : []));
  }

  /** Fits a camera to the edges, lets each station take the mark that then suits it best, and so on. */
  settle(start: readonly EdgeCandidate[]): Outline {
    const [left, right] = start.map((edge): Point => {
      const points = this.pointsOf(edge);
      return [mean(points.map(({ at }) => at[0])), mean(points.map(({ at }) => at[1]))];
    });
    let camera: readonly number[] = roughCamera(this.#size, left, right);
    let edges = start;
    for (const slack of SLACKS) {
      camera = this.#fit(camera, edges);
      const view = viewOf(camera, this.#size);
      edges = this.#surveys.map(({ stations }) => this.#follow(view, stations, slack));
    }
    const cost = costOf(cameraSurprises(camera)) + DOUBT_COST * sum(edges.map(({ doubt }) => doubt));
    return { edges, camera, cost };
  }

  #fit(start: readonly number[], edges: readonly EdgeCandidate[]): readonly number[] {
    const points = edges.flatMap((edge) => this.pointsOf(edge));
    const weights = edges.flatMap(({ marks }) =>
      marks.filter(Boolean).map(() => POINTS_PER_SIDE / marks.length),
    );
    const errorsOf = (camera: readonly number[]): number[] =>
      edgeErrors(viewOf(camera, this.#size), points).concat(cameraSurprises(camera));
    return fitRobustly(start, errorsOf, weights).values;
  }

  #follow(view: View, stations: readonly Station[], slack: number): EdgeCandidate {
    const nearest = stations.map(({ marks }) => {
      const choices = marks.map((mark) => {
        const point = this.#points.get(mark)!;
        const [deviations] = edgeErrors(view, [{ ...point, deviation: Math.hypot(point.deviation, slack) }]);
        return { mark, doubt: doubtOf(mark, deviations) };
      });
      return lowestBy(choices, ({ doubt }) => doubt);
    });
    return {
      marks: nearest.map(({ mark, doubt }) => (doubt < 1 ? mark : undefined)),
      doubt: mean(nearest.map(({ doubt }) => doubt)),
    };
  }
}
