// A pinhole camera before a curved face. Places on the screen are as seen from far away on the tube's axis,
// in half widths from its middle, right and down.
import type { Point } from "./numbers.js";

export const HALF_HEIGHT = 0.75;
export const HALF_SIZES: Point = [1, HALF_HEIGHT];

export interface PhotoSize {
  readonly width: number;
  readonly height: number;
}

export interface View {
  toScreen(at: Point): Point;
  toPhoto(place: Point): Point;
}

/** In a camera's values, each with what is usual and how far from that it tends to be. */
const UNKNOWNS = {
  // The screen's middle, and the logarithm of its half width, in half diagonals of the photo from its middle.
  middleX: [0, 100],
  middleY: [0, 100],
  logScale: [0, 100],
  roll: [0, 100],
  // Radians off the tube's axis.
  yaw: [0, 0.2],
  pitch: [0, 0.2],
  // Half widths: 1.4 m from a screen of 40 cm.
  logDistance: [Math.log(7), 0.45],
  // Per half width: glass of a little over 1 m radius. A Trinitron is flatter down than across.
  curvature: [0.17, 0.15],
  flatterDown: [0.02, 0.1],
  // A lens's own barrel distortion.
  lens: [0, 0.01],
  // These two take up a cropped photo, and a screen that is not quite 4:3.
  stretch: [0, 0.004],
  shear: [0, 0.003],
} as const;

/** No face is hollow, though a lens can make a flat one seem a little so. */
const HOLLOW_DEVIATION = 0.03;

const FACE_DEVIATION = 0.02;

type Camera = Record<keyof typeof UNKNOWNS, number>;

const NAMES = Object.keys(UNKNOWNS) as (keyof Camera)[];
export const CAMERA_VALUES = NAMES.length;

export function cameraOf(values: readonly number[]): Camera {
  return Object.fromEntries(NAMES.map((name, index) => [name, values[index]])) as Camera;
}

/** How unusual each value is, in standard deviations. */
export function cameraSurprises(values: readonly number[]): number[] {
  const { curvature, flatterDown } = cameraOf(values);
  const hollows = [curvature, curvature - flatterDown].map((bulge) => Math.min(0, bulge) / HOLLOW_DEVIATION);
  return NAMES.map((name, index) => (values[index] - UNKNOWNS[name][0]) / UNKNOWNS[name][1]).concat(hollows);
}

/** How far a face is from being a sphere, and from being a cylinder as a Trinitron's is, in standard deviations. */
export const FACE_SURPRISES: readonly ((values: readonly number[]) => number[])[] = [
  (values) => [cameraOf(values).flatterDown / FACE_DEVIATION],
  (values) => [(cameraOf(values).curvature - cameraOf(values).flatterDown) / FACE_DEVIATION],
];

/** A start for the fit, from the middles of the screen's left and right sides. */
export function roughCamera({ width, height }: PhotoSize, left: Point, right: Point): number[] {
  const diagonal = Math.hypot(width, height);
  const [across, down] = [right[0] - left[0], right[1] - left[1]];
  const known: Partial<Camera> = {
    middleX: (left[0] + right[0] - width) / diagonal,
    middleY: (left[1] + right[1] - height) / diagonal,
    logScale: Math.log(Math.hypot(across, down) / diagonal),
    roll: Math.atan2(down, across),
  };
  return NAMES.map((name) => known[name] ?? UNKNOWNS[name][0]);
}

export function viewOf(values: readonly number[], { width, height }: PhotoSize): View {
  const {
    middleX,
    middleY,
    logScale,
    roll,
    yaw,
    pitch,
    logDistance,
    curvature,
    flatterDown,
    lens,
    stretch,
    shear,
  } = cameraOf(values);
  const halfDiagonal = Math.hypot(width, height) / 2;
  const distance = Math.exp(logDistance);
  const focal = Math.exp(logScale) * distance;
  const slant = Math.hypot(middleX, middleY, focal);
  const [aimX, aimY, aimZ] = [middleX / slant, middleY / slant, focal / slant];
  const [cosRoll, sinRoll, cosYaw, sinYaw, cosPitch, sinPitch] = [roll, yaw, pitch].flatMap((angle) => [
    Math.cos(angle),
    Math.sin(angle),
  ]);
  // Depth runs into the tube from the middle of its face.
  const [eyeX, eyeY, eyeDepth] = [-sinYaw * cosPitch, -sinPitch, -cosYaw * cosPitch].map(
    (part) => part * distance,
  );

  function toScreen(at: Point): Point {
    const photoX = (at[0] - width / 2) / halfDiagonal;
    const photoY = (at[1] - height / 2) / halfDiagonal;
    const depth = focal / (1 + lens * (photoX * photoX + photoY * photoY));
    // The ray, for a camera that is turned to face the screen's middle, then levelled, then on the tube's axis.
    const turn = (aimX * photoX + aimY * photoY) / (1 + aimZ) + depth;
    const facingX = photoX - aimX * turn;
    const facingY = photoY - aimY * turn;
    const facingZ = aimX * photoX + aimY * photoY + aimZ * depth;
    const levelY = facingY * cosRoll - facingX * sinRoll;
    const levelX = (facingX * cosRoll + facingY * sinRoll) * (1 + stretch) + shear * levelY;
    const rayY = levelY * cosPitch + facingZ * sinPitch;
    const ahead = facingZ * cosPitch - levelY * sinPitch;
    const rayX = levelX * cosYaw + ahead * sinYaw;
    const rayZ = ahead * cosYaw - levelX * sinYaw;
    let x = 0;
    let y = 0;
    for (let round = 0; round < 4; round++) {
      const length = ((curvature * x * x + (curvature - flatterDown) * y * y) / 2 - eyeDepth) / rayZ;
      x = eyeX + length * rayX;
      y = eyeY + length * rayY;
    }
    return [x, y];
  }

  function toPhoto(place: Point): Point {
    let [x, y] = [width / 2 + middleX * halfDiagonal, height / 2 + middleY * halfDiagonal];
    for (let round = 0; round < 5; round++) {
      const here = toScreen([x, y]);
      const [[a, c], [b, d]] = [toScreen([x + 1, y]), toScreen([x, y + 1])].map((next) => [
        next[0] - here[0],
        next[1] - here[1],
      ]);
      const [missX, missY] = [place[0] - here[0], place[1] - here[1]];
      x += (d * missX - b * missY) / (a * d - b * c);
      y += (a * missY - c * missX) / (a * d - b * c);
    }
    return [x, y];
  }

  return { toScreen, toPhoto };
}
