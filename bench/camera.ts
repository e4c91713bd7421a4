/** `junglectl align camera` on seeded chassis, with photos rendered from the tube model. */
import { assertUnharmed, CHIPS } from "../host-tests/support/rig.js";
import { CameraAlignment, type CameraResult } from "../junglectl/camera-loop/alignment.js";
import { OWN_GRID } from "../junglectl/camera-loop/crosshatch.js";
import { simulatedPhotos } from "../junglectl/camera-loop/photo-sources.js";
import { runAlignment } from "../junglectl/camera-loop/run.js";
import { showSource } from "../junglectl/simulation/camera/show-source.js";
import { TubeCamera } from "../junglectl/simulation/camera/tube-camera.js";
import { SimConnection } from "../junglectl/simulation/sim-connection.js";
import { judge, type JudgedControl } from "./alignment.js";
import { CHARGED_RUNS, HEADING, mean, row, seeds } from "./report.js";

export const MOST_PHOTOS = 4;

interface CameraRun {
  readonly result: CameraResult;
  /** With those that were refused. */
  readonly photos: number;
  readonly judged: readonly JudgedControl[];
}

export async function cameraLoop(chip: string, seed: number): Promise<CameraRun> {
  const connection = new SimConnection({ chip, seed });
  const { rig } = connection;
  rig.powerUp();
  await showSource(connection, rig.set);
  const camera = new TubeCamera(rig.set, seed);
  const alignment = await CameraAlignment.begin(connection);
  const result = await runAlignment(alignment, simulatedPhotos(camera), OWN_GRID, () => {});
  assertUnharmed(rig);
  return { result, photos: camera.shots, judged: judge(rig, result) };
}

/** A control at its best value has done all that it can. */
export const isAligned = ({ errorPercent, stepPercent, stepsOff }: JudgedControl): boolean =>
  errorPercent <= Math.max(1, stepPercent) || stepsOff === 0;

async function chipRow(chip: string): Promise<string> {
  const runs: CameraRun[] = [];
  for (const seed of seeds(CHARGED_RUNS)) {
    try {
      runs.push(await cameraLoop(chip, seed));
    } catch (error) {
      console.error(`${chip}, seed ${seed}: ${(error as Error).message}`);
    }
  }
  const photos = runs.map((run) => run.photos);
  const [off, slow, failed] = [
    runs.filter(({ judged }) => !judged.every(isAligned)).length,
    photos.filter((count) => count > MOST_PHOTOS).length,
    CHARGED_RUNS - runs.length,
  ];
  return row(
    `${chip}, ${CHARGED_RUNS} chassis`,
    `${off || "none"} beyond the target; ${mean(photos).toFixed(1)} photos (most ${Math.max(...photos)}, ` +
      `${slow || "none"} over ${MOST_PHOTOS}); ${failed || "none"} given up`,
    `1% or one step, ${MOST_PHOTOS} photos`,
    off + slow + failed === 0,
  );
}

export async function benchCamera(): Promise<string[]> {
  const rows = [...HEADING];
  for (const chip of CHIPS) rows.push(await chipRow(chip));
  return rows;
}
