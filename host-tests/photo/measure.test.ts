import assert from "node:assert/strict";
import { worstShare } from "../../bench/photos.js";
import { seeds } from "../../bench/report.js";
import { decodePhoto } from "../../junglectl/photo/decode.js";
import { parseGrid } from "../../junglectl/photo/figures.js";
import { measurePixels } from "../../junglectl/photo/measure.js";
import { drawCase, spoil } from "../../junglectl/simulation/camera/cases.js";
import { renderPhoto } from "../../junglectl/simulation/camera/render.js";
import { jpegOf } from "./photo-file.js";

const GRID = { columns: 20, rows: 14 };
const small = (seed, options = {}) => drawCase(seed, { megapixels: 1, ...options });
const measure = (scene, grid) => measurePixels(renderPhoto(scene), grid);

describe("measuring a photo", () => {
  it("finds every figure, whatever the room and the hand", () => {
    for (const seed of seeds(10)) {
      const { scene, grid, truth } = small(seed);
      const { figures } = measure(scene, grid);
      assert.ok(worstShare(figures, truth) <= 1, JSON.stringify({ seed, figures, truth }));
      assert.ok(Math.abs(figures.linearityPercent - truth.linearityPercent) <= 1.5, `seed ${seed}`);
    }
  });

  it("measures the coarsest and the finest grid that it takes, and takes none beyond them", () => {
    for (const [text, megapixels] of [
      ["8x8", 1],
      ["48x48", 3],
    ]) {
      for (const seed of [30010, 30017]) {
        const { scene, grid, truth } = drawCase(seed, { megapixels, grid: parseGrid(text) });
        const { figures } = measure(scene, grid);
        assert.ok(worstShare(figures, truth) <= 1, JSON.stringify({ text, seed, figures, truth }));
      }
    }
    for (const text of ["8x6", "7x8", "49x36"]) assert.throws(() => parseGrid(text), /each from 8 to 48/);
  });

  it("does not take the curve of the glass for barrel distortion", () => {
    const { scene, truth } = small(1, { grid: GRID, figures: { pincushionPercent: 0 } });
    const cabinet = { ...scene.cabinet, screenWidthM: 0.5, glassRadiusM: 0.8, face: "sphere" };
    const { figures } = measure({ ...scene, cabinet, pose: { ...scene.pose, distanceM: 1 } }, GRID);
    assert.ok(Math.abs(figures.pincushionPercent) < 0.6, String(figures.pincushionPercent));
    assert.ok(worstShare(figures, truth) <= 1);
  });

  it("does not take a Trinitron's face, which is flat from top to bottom, for a fault of the picture", () => {
    for (const seed of seeds(3)) {
      const { scene, truth } = small(seed, { grid: GRID });
      const cabinet = { ...scene.cabinet, screenWidthM: 0.5, glassRadiusM: 0.8, face: "cylinder" };
      const pose = { ...scene.pose, distanceM: 1, rightDegrees: 0, belowDegrees: 11, fill: 0.6 };
      const { figures } = measure({ ...scene, cabinet, pose }, GRID);
      assert.ok(worstShare(figures, truth) <= 0.4, JSON.stringify({ seed, figures, truth }));
    }
  });

  it("owns to its doubt where a sphere's face and a cylinder's suit the photo alike", async () => {
    const measureSeed = async (seed) => {
      const photo = drawCase(seed);
      return { truth: photo.truth, ...measurePixels(await decodePhoto(jpegOf(photo)), photo.grid) };
    };
    for (const seed of [20049, 20193, 50127]) {
      const { figures, uncertainty, truth } = await measureSeed(seed);
      const error = Math.abs(figures.linearityPercent - truth.linearityPercent);
      assert.ok(
        error <= Math.min(1, uncertainty.linearityPercent),
        JSON.stringify({ seed, error, uncertainty }),
      );
    }
    await assert.rejects(measureSeed(20147), /hold the phone level with the screen's middle/);
  });

  for (const [what, seed, options] of [
    ["a reflection hides every other column from the first crossing", 2051],
    ["a dark band hides every other row from it", 2185],
    ["rows of large dots look like lines", 10177, { megapixels: 1 }],
  ]) {
    it(`counts the cells where ${what}`, async () => {
      const photo = drawCase(seed, options);
      const { figures } = measurePixels(await decodePhoto(jpegOf(photo)), photo.grid);
      assert.ok(worstShare(figures, photo.truth) <= 1, JSON.stringify({ figures, truth: photo.truth }));
    });
  }

  for (const [where, seed, options] of [
    ["a narrow strip of glass lies between the last line and a dark bezel", 34],
    ["such a strip ends at a light bezel", 65],
    ["a dot lies beside the last line", 106],
    ["the bezel hides the last line, and is as bright as the coloured cells", 313],
    ["a dark cabinet's own outline is nearly 4:3", 398],
    ["lines are cut short only by the rounded corners", 1054],
    ["a dimmed line lies on the edge, and is as bright as the bezel", 10],
    ["lines lie on it, and a moulding beyond is its only step in brightness", 1044],
    ["the picture's top crosses it, and a moulding runs beside it", 2030],
    ["thick lines lie on it before a dark bezel", 1195],
    ["thin and blurred lines lie on it", 239],
    ["the picture's black is lit, and ends just short of a dark bezel", 2025],
    ["lines turn blue just before it", 10766, { megapixels: 2 }],
    ["it runs through a column of dots", 112],
    ["little of the bezel is in the photo", 10048, { megapixels: 2 }],
  ]) {
    it(`finds the screen's edge where ${where}`, () => {
      const { scene, grid, truth } = drawCase(seed, options);
      const { figures } = measure(scene, grid);
      assert.ok(worstShare(figures, truth) <= 0.7, JSON.stringify({ figures, truth }));
    });
  }

  for (const [flaw, advice] of [
    ["no-grid", /no grid was found; show a crosshatch/],
    ["cut-off", /is cut off; step back|edge cannot be made out/],
    ["blurred", /blurred|sharp photo/],
  ]) {
    it(`refuses a photo that is ${flaw}, with advice`, () => {
      for (const seed of seeds(3)) {
        const { scene, grid } = small(seed);
        assert.throws(() => measure(spoil(scene, flaw), grid), advice, `seed ${seed}`);
      }
    });
  }

  it("refuses the wrong cell count, and says what it counted", () => {
    const photo = renderPhoto(
      small(2, { grid: GRID, figures: { widthPercent: 107, heightPercent: 107 } }).scene,
    );
    for (const grid of [
      { columns: 16, rows: 12 },
      { columns: 32, rows: 24 },
    ])
      assert.throws(() => measurePixels(photo, grid), /shows 1[89][.\d]* by 1[23][.\d]* cells/);
  });
});
