/** From the light on the sensor to a photo: blur, noise and the sRGB curve. */
import { Random } from "../../../simulator/random.js";
import type { Photo, Sensor } from "./scene.js";

const CURVE_STEPS = 8192;
const NOISE_SAMPLES = 4096;

const SRGB = Float32Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
  const light = step / CURVE_STEPS;
  return 255 * (light < 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);
});

/** For a running mean that is taken twice each way: that is close to a Gaussian, and costs the same at any width. */
function decayFor(sigmaPixels: number): number {
  const variance = sigmaPixels ** 2 / 2;
  return variance > 0 ? (variance + 1 - Math.sqrt(2 * variance + 1)) / variance : 0;
}

/** Smears `light` from `start` up to `end`, between values that are `stride` apart. */
function smear(light: Float32Array, start: number, end: number, stride: number, decay: number): void {
  const keep = 1 - decay;
  for (let pass = 0; pass < 2; pass++) {
    for (let at = start + stride; at < end; at++) light[at] = keep * light[at] + decay * light[at - stride];
    for (let at = end - stride - 1; at >= start; at--)
      light[at] = keep * light[at] + decay * light[at + stride];
  }
}

/** `light` holds red, green and blue for each pixel, and is spoilt. */
export function develop(light: Float32Array, sensor: Sensor, pixelsPerPercent: number, seed: number): Photo {
  const { width, height } = sensor;
  const rowLength = 3 * width;
  const decayAcross = decayFor(sensor.blurXPercent * pixelsPerPercent);
  for (let start = 0; start < light.length; start += rowLength)
    smear(light, start, start + rowLength, 3, decayAcross);
  smear(light, 0, light.length, rowLength, decayFor(sensor.blurYPercent * pixelsPerPercent));

  const random = new Random(seed, "sensor noise");
  const noise = Float32Array.from({ length: NOISE_SAMPLES }, () => sensor.noise * random.gaussian());
  const data = new Uint8ClampedArray(4 * width * height);
  let bits = Math.floor(random.next() * 0x7fffffff) | 1;
  for (let from = 0, to = 0; from < light.length; from += 3, to += 4) {
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    bits ^= bits << 5;
    // Most of a phone's noise is in the brightness; the rest tints a pixel.
    const grain = noise[bits & (NOISE_SAMPLES - 1)];
    const tint = 0.5 * noise[(bits >>> 16) & (NOISE_SAMPLES - 1)];
    data[to] = SRGB[(Math.min(1, light[from]) * CURVE_STEPS) | 0] + grain + tint;
    data[to + 1] = SRGB[(Math.min(1, light[from + 1]) * CURVE_STEPS) | 0] + grain;
    data[to + 2] = SRGB[(Math.min(1, light[from + 2]) * CURVE_STEPS) | 0] + grain - tint;
    data[to + 3] = 255;
  }
  return { width, height, data };
}
