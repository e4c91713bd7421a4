/** Seeded scenes: a set, a room and an owner with a phone. */
import { Random } from "../../../simulator/random.js";
import { opticsOf } from "./optics.js";
import { ASPECT, mapWithFigures, type PictureMap, type TrueFigures } from "./picture-map.js";
import { outsideScreen } from "./room.js";
import type { Cabinet, Colour, Pattern, Pose, Reflection, Scene, Sensor, ShutterBand } from "./scene.js";

type Cells = Pick<Pattern, "columns" | "rows">;

export interface ShotOptions {
  /** Left out, it is drawn from 3 to 12. */
  readonly megapixels?: number;
  /** Left out, it is drawn from the grids of common test patterns. */
  readonly grid?: Cells;
  /** Another shot of the same set in the same room, from another place. */
  readonly shot?: number;
}

export interface PhotoCase {
  readonly scene: Scene;
  readonly grid: Cells;
  readonly truth: TrueFigures;
  /** The EXIF orientation with which the phone would have stored it. */
  readonly orientation: 1 | 3 | 6 | 8;
  readonly jpegQuality: number;
}

const GRIDS: readonly Cells[] = [
  { columns: 20, rows: 14 },
  { columns: 20, rows: 14 },
  { columns: 16, rows: 12 },
  { columns: 16, rows: 12 },
  { columns: 20, rows: 15 },
  { columns: 16, rows: 14 },
];
const BLACK: Colour = [0, 0, 0];
const MAX_OFF_AXIS_DEGREES = 12;
/** The owner keeps this much of the bezel in the frame, in screen heights. */
const FRAME_MARGIN = 0.04;

function pick<Item>(random: Random, items: readonly Item[]): Item {
  return items[Math.floor(random.next() * items.length)];
}

function tinted(random: Random, light: number, tint = 0.1): Colour {
  return [light * (1 + random.within(tint)), light, light * (1 + random.within(tint))];
}

function drawPattern(random: Random, grid: Cells): Pattern {
  const light = random.between(0.5, 1.6);
  const filled = random.chance(0.4);
  const colour = pick<Colour>(random, [
    [0.8, 0.02, 0.02],
    [0.8, 0.02, 0.02],
    [0.03, 0.1, 0.9],
  ]);
  const borderLight = light * (filled ? 0.3 : 1);
  return {
    ...grid,
    lineWidthPercent: random.between(0.25, 0.9),
    line: tinted(random, light, 0.15),
    background: random.chance(0.25) ? tinted(random, random.between(0.005, 0.06)) : BLACK,
    circleRadius: random.chance(0.4) ? 5 / 12 : 0,
    dots: pick(random, ["none", "none", "cells", "centre"]),
    border: random.chance(0.3)
      ? { filled, colour: [colour[0] * borderLight, colour[1] * borderLight, colour[2] * borderLight] }
      : undefined,
    scanLines: pick(random, [224, 240, 288, 480, 576]),
    scanLineDepth: random.between(0, 0.7),
  };
}

function drawCabinet(random: Random): Cabinet {
  const screenWidthM = random.between(0.27, 0.56);
  const glass = random.between(0.012, 0.05);
  const bezel = glass * (random.chance(0.5) ? random.between(0.1, 0.45) : random.between(2.2, 12));
  return {
    screenWidthM,
    glassRadiusM: screenWidthM * (random.chance(0.1) ? 100 : random.between(1.6, 4.5)),
    face: random.chance(0.2) ? "cylinder" : "sphere",
    cornerRadius: random.between(0.02, 0.12),
    bezelWidth: random.between(0.09, 0.25),
    bezel: tinted(random, bezel, 0.2),
    glass: tinted(random, glass),
    wall: tinted(random, random.between(0.02, 0.35), 0.3),
  };
}

function drawReflection(random: Random): Reflection {
  return {
    x: random.between(0.1, 0.9),
    y: random.between(0.1, 0.7),
    width: random.between(0.1, 0.35),
    height: random.between(0.15, 0.45),
    softness: random.between(0.006, 0.05),
    light: random.between(0.03, 0.3),
  };
}

function drawBand(random: Random): ShutterBand {
  return {
    y: random.next(),
    height: random.between(0.06, 0.3),
    slant: random.within(0.12),
    depth: random.between(0.3, 0.9),
  };
}

function drawSensor(random: Random, megapixels: number | undefined): Sensor {
  const drawn = random.between(3, 12);
  const shape = random.chance(0.15) ? 16 / 9 : 4 / 3;
  const short = Math.round(Math.sqrt(((megapixels ?? drawn) * 1e6) / shape));
  const long = Math.round(short * shape);
  const focus = random.between(0.03, 0.2);
  const [width, height] = random.chance(0.3) ? [short, long] : [long, short];
  return {
    width,
    height,
    blurXPercent: Math.hypot(focus, random.between(0, 0.12)),
    blurYPercent: Math.hypot(focus, random.between(0, 0.12)),
    vignetting: random.between(0, 0.5),
    distortionPercent: random.within(0.5),
    noise: random.between(1, 8),
  };
}

function drawPose(random: Random): Pose {
  const offAxis = MAX_OFF_AXIS_DEGREES * Math.sqrt(random.next());
  const bearing = random.within(Math.PI);
  return {
    distanceM: random.between(1, 2),
    rightDegrees: offAxis * Math.cos(bearing),
    belowDegrees: offAxis * Math.sin(bearing),
    rollDegrees: random.within(7),
    fill: random.between(0.5, 0.88),
    aimX: random.within(0.08),
    aimY: random.within(0.08),
  };
}

function showsWholeScreen(scene: Scene): boolean {
  const { trace } = opticsOf(scene);
  const { width, height } = scene.sensor;
  for (let part = 0; part <= 1; part += 1 / 64) {
    const rim = [
      trace(part * width, 0),
      trace(part * width, height),
      trace(0, part * height),
      trace(width, part * height),
    ];
    if (rim.some(([x, y]) => outsideScreen(x, y, 0) < FRAME_MARGIN)) return false;
  }
  return true;
}

/** A photo that an owner might take of this picture, with the whole screen in it. */
export function drawScene(seed: number, map: PictureMap, options: ShotOptions = {}): Scene {
  const { shot = 0 } = options;
  const set = new Random(seed, "photographed set");
  const hand = new Random(seed, `shot ${shot}`);
  const grid = pick(set, GRIDS);
  let scene: Scene = {
    seed: seed + 7919 * shot,
    map,
    pattern: drawPattern(set, options.grid ?? grid),
    cabinet: drawCabinet(set),
    reflection: hand.chance(0.6) ? drawReflection(hand) : undefined,
    band: hand.chance(0.5) ? drawBand(hand) : undefined,
    pose: drawPose(hand),
    sensor: drawSensor(hand, options.megapixels),
  };
  while (!showsWholeScreen(scene))
    scene = { ...scene, pose: { ...scene.pose, fill: 0.96 * scene.pose.fill } };
  return scene;
}

function drawFigures(random: Random, { columns, rows }: Cells): TrueFigures {
  const figures = {
    widthPercent: random.between(90, 118),
    heightPercent: random.between(88, 120),
    // The middle is less than half a cell from the screen's.
    centreXPercent: random.within(40 / columns),
    centreYPercent: random.within(40 / rows),
    pincushionPercent: random.within(5),
    trapeziumPercent: random.within(4),
    rotationDegrees: random.within(2.5),
    linearityPercent: random.within(10),
  };
  if (random.chance(0.9)) return figures;
  // The outermost lines lie right on the screen's edge.
  const square = { pincushionPercent: 0, trapeziumPercent: 0, rotationDegrees: 0, linearityPercent: 0 };
  return { ...square, widthPercent: 100, heightPercent: 100, centreXPercent: 0, centreYPercent: 0 };
}

/** A photo of a misaligned set, with its true figures. Those in `options.figures` are not drawn. */
export function drawCase(
  seed: number,
  options: ShotOptions & { readonly figures?: Partial<TrueFigures> } = {},
): PhotoCase {
  const random = new Random(seed, "photo case");
  const drawn = pick(random, GRIDS);
  const grid = options.grid ?? drawn;
  const truth = { ...drawFigures(random, grid), ...options.figures };
  const scene = drawScene(seed, mapWithFigures(truth, random.within(4)), { ...options, grid });
  const isTall = scene.sensor.height > scene.sensor.width;
  return {
    scene,
    grid,
    truth,
    orientation: pick(random, isTall ? [6, 6, 8, 1] : [1, 1, 1, 3]),
    jpegQuality: Math.round(random.between(75, 95)),
  };
}

export const FLAWS = ["no-grid", "cut-off", "blurred"] as const;
export type Flaw = (typeof FLAWS)[number];

/** The same scene as a photo that nobody should trust. */
export function spoil(scene: Scene, flaw: Flaw): Scene {
  const random = new Random(scene.seed, flaw);
  const { pattern, pose, sensor } = scene;
  if (flaw === "no-grid") {
    const background = random.chance(0.3) ? BLACK : tinted(random, random.between(0.05, 0.6), 0.8);
    return { ...scene, pattern: { ...pattern, line: background, background, border: undefined } };
  }
  if (flaw === "blurred") {
    const blurPercent = random.between(1.8, 3);
    return { ...scene, sensor: { ...sensor, blurXPercent: blurPercent, blurYPercent: blurPercent } };
  }
  const { pixelsPerHeight } = opticsOf(scene);
  const lost = random.between(0.06, 0.25);
  const side = random.chance(0.5) ? 1 : -1;
  const aim = random.chance(0.5)
    ? { aimX: side * (sensor.width / ASPECT / 2 / pixelsPerHeight - 0.5 + lost) }
    : { aimY: side * (sensor.height / 2 / pixelsPerHeight - 0.5 + lost) };
  return { ...scene, pose: { ...pose, ...aim } };
}
