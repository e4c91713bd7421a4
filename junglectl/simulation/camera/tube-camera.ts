/** An owner with a phone, in front of a simulated set. It uses nothing of Node. */
import { placeOnScreen } from "../../../simulator/raster.js";
import type { SimulatedSet } from "../../../simulator/simulated-set.js";
import { CIRCLE_RADIUS } from "../../camera-loop/crosshatch.js";
import { drawScene, type ShotOptions, spoil } from "./cases.js";
import type { PictureMap } from "./picture-map.js";
import { renderPhoto } from "./render.js";
import type { Photo } from "./scene.js";

/** Far fewer than a phone has, to be quick. */
export const SIMULATED_MEGAPIXELS = 1;

export class TubeCamera {
  shots = 0;
  readonly #set: SimulatedSet;
  readonly #seed: number;
  readonly #megapixels: number;

  constructor(set: SimulatedSet, seed: number, megapixels = SIMULATED_MEGAPIXELS) {
    this.#set = set;
    this.#seed = seed;
    this.#megapixels = megapixels;
  }

  /** Photographs a crosshatch with a circle as the chip's registers now place it, each time from another spot. */
  take(grid: ShotOptions["grid"]): Photo {
    const { chip, deflection, tube } = this.#set;
    const raster = deflection.raster(chip.fieldHz);
    const map: PictureMap = (across, down) => {
      const { x, y } = placeOnScreen(raster, across, down);
      return [x, y];
    };
    const scene = drawScene(this.#seed, map, { grid, megapixels: this.#megapixels, shot: this.shots++ });
    const isLit = tube.lit && chip.lineDrive && !chip.blanked && !chip.verticalStopped;
    const pattern = { ...scene.pattern, circleRadius: CIRCLE_RADIUS };
    return renderPhoto(isLit ? { ...scene, pattern } : spoil(scene, "no-grid"));
  }
}
