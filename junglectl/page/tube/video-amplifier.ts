import type { Processing } from "./scene.js";

const GRAIN_COUNT = 1 << 16;
/** Two dice give a bell of sorts, from -255 to 255. */
const GRAINS = Float32Array.from({ length: GRAIN_COUNT }, () => 255 * (Math.random() - Math.random()));
const SNOW_LEVEL = 110;

/** From a source's picture to the three guns: noise, peaking, the colour decoder, then gain and black level. */
export function amplify(source: ImageData, into: ImageData, processing: Processing): void {
  const { noise, peaking, saturation, hueRadians, gains, offsets } = processing;
  const { width, height, data: input } = source;
  const output = into.data;
  const [redGain, greenGain, blueGain] = gains;
  const [redOffset, greenOffset, blueOffset] = offsets.map((level) => 255 * level);
  const signalShare = 1 - noise * noise;
  const cosine = signalShare * saturation * Math.cos(hueRadians);
  const sine = signalShare * saturation * Math.sin(hueRadians);
  const lumas = new Float32Array(width);
  let grainStart = 0;

  for (let line = 0; line < height; line++) {
    const start = 4 * line * width;
    for (let x = 0, at = start; x < width; x++, at += 4) {
      lumas[x] = 0.299 * input[at] + 0.587 * input[at + 1] + 0.114 * input[at + 2];
    }
    if (line % 2 === 0) grainStart = Math.floor(Math.random() * (GRAIN_COUNT - width));
    for (let x = 0, at = start; x < width; x++, at += 4) {
      const luma = lumas[x];
      const detail = luma - (lumas[x > 0 ? x - 1 : x] + lumas[x < width - 1 ? x + 1 : x]) / 2;
      const snow = noise * (noise * SNOW_LEVEL + 0.7 * GRAINS[grainStart + (x >> 1)]);
      const y = signalShare * (luma + 0.7 * peaking * detail) + snow;
      const u = 0.492 * (input[at + 2] - luma);
      const v = 0.877 * (input[at] - luma);
      const turnedU = u * cosine - v * sine;
      const turnedV = u * sine + v * cosine;
      output[at] = redOffset + redGain * (y + 1.14 * turnedV);
      output[at + 1] = greenOffset + greenGain * (y - 0.395 * turnedU - 0.581 * turnedV);
      output[at + 2] = blueOffset + blueGain * (y + 2.032 * turnedU);
      output[at + 3] = 255;
    }
  }
}
