/** Takes a photo of a scene. It knows nothing of how photos are measured, and uses nothing of Node. */
import { clamp } from "../../../simulator/arithmetic.js";
import { Random } from "../../../simulator/random.js";
import { develop } from "./develop.js";
import { type Optics, opticsOf } from "./optics.js";
import { Phosphor } from "./phosphor.js";
import { ASPECT, placeInPicture } from "./picture-map.js";
import { caughtShare, clutter, outsideScreen, reflectedLight } from "./room.js";
import type { Photo, Scene } from "./scene.js";

/** Rays are traced this many times a screen height, and blended between: that errs by under 0.01% of it. */
const RAYS_PER_HEIGHT = 48;
/** A ray holds its place on the screen, its place in the picture, and the lens's gain. */
const RAY_LENGTH = 5;
/** The bezel's inner slope, in screen heights. It catches more light at the bottom than at the top. */
const LIP = 0.025;

function traceRow(scene: Scene, optics: Optics, row: number, spacing: number): Float64Array {
  const { width, height, vignetting } = scene.sensor;
  const count = Math.ceil(width / spacing) + 1;
  const rays = new Float64Array(count * RAY_LENGTH);
  for (let ray = 0; ray < count; ray++) {
    const column = ray * spacing;
    const [x, y] = optics.trace(column, row);
    const isNear = outsideScreen(x, y, 0) < 3 / RAYS_PER_HEIGHT;
    const [across, down] = isNear ? placeInPicture(scene.map, [0.5 + x / ASPECT, 0.5 + y]) : [0, 0];
    const offAxis = ((2 * column - width) ** 2 + (2 * row - height) ** 2) / (width ** 2 + height ** 2);
    rays.set([x, y, across, down, 1 - vignetting * offAxis], ray * RAY_LENGTH);
  }
  return rays;
}

class Exposure {
  readonly light: Float32Array;
  readonly #scene: Scene;
  readonly #phosphor: Phosphor;
  readonly #room: Random;
  readonly #pixelsPerHeight: number;

  constructor(scene: Scene, pixelsPerHeight: number) {
    this.light = new Float32Array(3 * scene.sensor.width * scene.sensor.height);
    this.#scene = scene;
    this.#phosphor = new Phosphor(scene.pattern, pixelsPerHeight);
    this.#room = new Random(scene.seed, "room");
    this.#pixelsPerHeight = pixelsPerHeight;
  }

  /** One row of pixels, from rays that are `spacing` pixels apart. */
  expose(row: number, rays: Float64Array, spacing: number): void {
    const { cabinet, reflection, band, sensor } = this.#scene;
    const { cornerRadius, bezelWidth, bezel, glass, wall } = cabinet;
    const { light } = this;
    const glow = this.#phosphor.light;
    for (let column = 0, at = 3 * row * sensor.width; column < sensor.width; column++, at += 3) {
      const whole = (column / spacing) | 0;
      const right = column / spacing - whole;
      const left = 1 - right;
      const ray = whole * RAY_LENGTH;
      const next = ray + RAY_LENGTH;
      const x = left * rays[ray] + right * rays[next];
      const y = left * rays[ray + 1] + right * rays[next + 1];
      const gain = left * rays[ray + 4] + right * rays[next + 4];
      const outside = outsideScreen(x, y, cornerRadius);
      const hidden = clamp(0.5 + outside * this.#pixelsPerHeight, 0, 1);

      if (hidden > 0) {
        const isWall = outside > bezelWidth && outsideScreen(x, y, 0) > bezelWidth;
        const shade = isWall
          ? clutter(this.#room, x, y)
          : 1 + (outside < LIP ? 0.4 * y : -0.15 * y) + 0.1 * x;
        const colour = isWall ? wall : bezel;
        const share = gain * hidden * shade;
        light[at] = share * colour[0];
        light[at + 1] = share * colour[1];
        light[at + 2] = share * colour[2];
      }
      if (hidden < 1) {
        this.#phosphor.shine(
          left * rays[ray + 2] + right * rays[next + 2],
          left * rays[ray + 3] + right * rays[next + 3],
        );
        const caught = band ? caughtShare(band, x, y) : 1;
        const mirrored = reflection ? reflectedLight(reflection, x, y) : 0;
        const share = gain * (1 - hidden);
        light[at] += share * (caught * glow[0] + glass[0] + 0.9 * mirrored);
        light[at + 1] += share * (caught * glow[1] + glass[1] + mirrored);
        light[at + 2] += share * (caught * glow[2] + glass[2] + 1.15 * mirrored);
      }
    }
  }
}

/** The photo is upright. */
export function renderPhoto(scene: Scene): Photo {
  const optics = opticsOf(scene);
  const spacing = Math.max(1, Math.floor(optics.pixelsPerHeight / RAYS_PER_HEIGHT));
  const exposure = new Exposure(scene, optics.pixelsPerHeight);
  let below = traceRow(scene, optics, 0, spacing);
  let above = below;
  const rays = below.slice();
  for (let row = 0; row < scene.sensor.height; row++) {
    if (row % spacing === 0) [above, below] = [below, traceRow(scene, optics, row + spacing, spacing)];
    const part = (row % spacing) / spacing;
    for (let at = 0; at < rays.length; at++) rays[at] = above[at] + part * (below[at] - above[at]);
    exposure.expose(row, rays, spacing);
  }
  return develop(exposure.light, scene.sensor, (optics.pixelsPerHeight * ASPECT) / 100, scene.seed);
}
