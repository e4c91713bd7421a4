/** A pinhole camera before a curved face. Lengths are in screen heights: x right, y down, z into the tube. */
import { ASPECT, type Point, RADIANS_PER_DEGREE } from "./picture-map.js";
import type { Scene } from "./scene.js";

type Vector = readonly [number, number, number];

const scaled = ([x, y, z]: Vector, by: number): Vector => [x * by, y * by, z * by];
const sum = (a: Vector, b: Vector): Vector => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
const unit = (vector: Vector): Vector => scaled(vector, 1 / Math.hypot(...vector));
const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export interface Optics {
  /** How many pixels a screen height spans, at the screen's centre. */
  readonly pixelsPerHeight: number;
  /** What a pixel sees, as it would be placed from far away on the tube's axis: from the screen's centre. */
  trace(column: number, row: number): Point;
}

export function opticsOf({ cabinet, pose, sensor }: Pick<Scene, "cabinet" | "pose" | "sensor">): Optics {
  const heightM = cabinet.screenWidthM / ASPECT;
  const distance = pose.distanceM / heightM;
  const curve = heightM / cabinet.glassRadiusM;
  const curveY = cabinet.face === "sphere" ? curve : 0;
  const slope = (degrees: number): number => Math.tan(degrees * RADIANS_PER_DEGREE);
  const eye = scaled(unit([slope(pose.rightDegrees), slope(pose.belowDegrees), -1]), distance);

  const ahead = unit(sum([pose.aimX * ASPECT, pose.aimY, 0], scaled(eye, -1)));
  const level = unit(cross([0, 1, 0], ahead));
  const roll = pose.rollDegrees * RADIANS_PER_DEGREE;
  const right = sum(scaled(level, Math.cos(roll)), scaled(cross(ahead, level), Math.sin(roll)));
  const down = cross(ahead, right);

  const pixelsPerHeight = pose.fill * Math.min(sensor.width / ASPECT, sensor.height);
  const focalPixels = pixelsPerHeight * distance;
  const cornerSquared = (sensor.width ** 2 + sensor.height ** 2) / 4;
  // The face is curve·(x² + z²) + curveY·y² = 2z, and a ray meets it where a·t² + 2b·t + c = 0.
  const c = curve * (eye[0] ** 2 + eye[2] ** 2) + curveY * eye[1] ** 2 - 2 * eye[2];

  function trace(column: number, row: number): Point {
    const [x, y] = [column + 0.5 - sensor.width / 2, row + 0.5 - sensor.height / 2];
    const undo = 1 / (1 + (sensor.distortionPercent / 100) * ((x * x + y * y) / cornerSquared));
    const ray = sum(ahead, scaled(sum(scaled(right, x), scaled(down, y)), undo / focalPixels));
    const a = curve * (ray[0] ** 2 + ray[2] ** 2) + curveY * ray[1] ** 2;
    const b = curve * (eye[0] * ray[0] + eye[2] * ray[2]) + curveY * eye[1] * ray[1] - ray[2];
    // A ray that misses the glass altogether sees only the room.
    const t = c / (Math.sqrt(Math.max(0, b * b - a * c)) - b);
    return [eye[0] + t * ray[0], eye[1] + t * ray[1]];
  }
  return { pixelsPerHeight, trace };
}
