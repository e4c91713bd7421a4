/** Rendered photos, measured as `junglectl measure` does it. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { decodePhoto } from "../junglectl/photo/decode.js";
import type { PictureFigures } from "../junglectl/photo/figures.js";
import { measurePixels } from "../junglectl/photo/measure.js";
import { PhotoRefusal } from "../junglectl/photo/refusal.js";
import { drawCase, type PhotoCase } from "../junglectl/simulation/camera/cases.js";
import { jpegOf } from "../host-tests/photo/photo-file.js";
import { HEADING, row, seeds } from "./report.js";

const PHOTOS = 200;
/** The measuring is never tuned on the photos past this seed. If it is, move the seed on. */
const UNSEEN_AFTER_SEED = 60000;
const MAIN = new URL("../dist/junglectl/main.js", import.meta.url);

export const TOLERANCES = {
  widthPercent: 1,
  heightPercent: 1,
  centreXPercent: 1,
  centreYPercent: 1,
  pincushionPercent: 1,
  trapeziumPercent: 1,
  rotationDegrees: 0.5,
} as const;
const NAMES = Object.keys(TOLERANCES) as (keyof typeof TOLERANCES)[];

/** The worst figure's error, in its tolerances. */
export function worstShare(figures: PictureFigures, truth: PhotoCase["truth"]): number {
  return Math.max(...NAMES.map((name) => Math.abs(figures[name] - truth[name]) / TOLERANCES[name]));
}

async function accuracyRows(name: string, afterSeed: number): Promise<string[]> {
  const measured: { figures: PictureFigures; truth: PhotoCase["truth"] }[] = [];
  for (const seed of seeds(PHOTOS).map((count) => afterSeed + count)) {
    const photo = drawCase(seed);
    try {
      const { figures } = measurePixels(await decodePhoto(jpegOf(photo)), photo.grid);
      measured.push({ figures, truth: photo.truth });
    } catch (error) {
      if (!(error instanceof PhotoRefusal)) throw error;
      console.error(`seed ${seed}: ${error.message}`);
    }
  }
  const worst = (names: readonly (keyof PictureFigures)[]): string =>
    Math.max(
      ...measured.flatMap(({ figures, truth }) => names.map((name) => Math.abs(figures[name] - truth[name]))),
    ).toFixed(2);
  const beyond = (share: number): number =>
    measured.filter(({ figures, truth }) => worstShare(figures, truth) > share).length;
  const refused = PHOTOS - measured.length;
  const uneven = measured.filter(
    ({ figures, truth }) => Math.abs(figures.linearityPercent - truth.linearityPercent) > 1,
  ).length;
  const percents = NAMES.filter((name) => name !== "rotationDegrees");
  return [
    row(
      `${PHOTOS} ${name}: the worst error`,
      `${worst(percents)}, rotation ${worst(["rotationDegrees"])}°; ${beyond(1) || "none"} beyond the target`,
      "1.0 and 0.5°",
      beyond(1) === 0,
    ),
    row("Wrong by twice that, and not refused", String(beyond(2)), "0", beyond(2) === 0),
    row("Refused", `${refused} (${(100 * refused) / PHOTOS}%)`, "2%", refused <= 0.02 * PHOTOS),
    row(
      "The worst error in linearity",
      `${worst(["linearityPercent"])}; ${uneven || "none"} beyond the target`,
      "1.0",
      uneven === 0,
    ),
  ];
}

/** The whole command, in a process of its own. */
function costRow(megapixels: number): string {
  const folder = mkdtempSync(join(tmpdir(), "jungle-"));
  const [path, report] = ["photo.jpg", "report.mjs"].map((name) => join(folder, name));
  writeFileSync(path, jpegOf(drawCase(1, { megapixels, grid: { columns: 20, rows: 14 } })));
  writeFileSync(report, 'process.on("exit", () => console.log(process.resourceUsage().maxRSS));');
  const startedAtMs = performance.now();
  const output = execFileSync(process.execPath, [
    "--import",
    report,
    MAIN.pathname,
    "measure",
    path,
    "--grid",
    "20x14",
  ]);
  const seconds = (performance.now() - startedAtMs) / 1000;
  rmSync(folder, { recursive: true });
  const megabytes = Number(String(output).trim().split("\n").at(-1)) / 1000;
  const [mostSeconds, mostMegabytes] = [3, 500].map((limit) => (limit * megapixels) / 12);
  return row(
    `A JPEG of ${megapixels} megapixels`,
    `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`,
    `${mostSeconds} s, ${mostMegabytes} MB`,
    seconds <= mostSeconds && megabytes <= mostMegabytes,
  );
}

export async function benchPhotos(): Promise<string[]> {
  const costs = [12, 48].map(costRow);
  return [
    ...HEADING,
    ...(await accuracyRows("photos used in development", 0)),
    ...(await accuracyRows("unseen photos", UNSEEN_AFTER_SEED)),
    ...costs,
  ];
}
