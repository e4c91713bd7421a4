import { placeOnScreen } from "../../../simulator/raster.js";
import { Painter } from "../patterns/painter.js";
import { createContext, paintVideo } from "./composite.js";
import type { Scene } from "./scene.js";
import { amplify } from "./video-amplifier.js";

export const FRAME_MS = 60;
export const SCREEN_PIXELS = { width: 768, height: 576 };
/** The raster is laid down in strips of this many rows of the picture, each stretched and turned by itself. */
const STRIP_PIXELS = 4;
/** A strip runs on under the next one, so that no seam shows. */
const OVERLAP_PIXELS = 2;
const COLLAPSED_PIXELS = 3;

/** Paints scenes on a canvas, and repeats only the stages whose input has changed. */
export class Screen {
  readonly #glass: CanvasRenderingContext2D;
  readonly #picture = createContext(SCREEN_PIXELS);
  readonly #guns = new ImageData(SCREEN_PIXELS.width, SCREEN_PIXELS.height);
  #source: { key: string; image: ImageData } | undefined;
  #shownKey = "";

  constructor(canvas: HTMLCanvasElement) {
    this.#glass = canvas.getContext("2d", { alpha: false })!;
  }

  show(scene: Scene | null, snowMoves: boolean): void {
    const key = JSON.stringify(scene);
    if (key === this.#shownKey && !(snowMoves && scene?.processing.noise)) return;
    this.#shownKey = key;
    new Painter(this.#glass).fill("#000");
    if (!scene) return;
    const videoKey = JSON.stringify(scene.video);
    if (this.#source?.key !== videoKey)
      this.#source = { key: videoKey, image: paintVideo(this.#picture, scene.video) };
    amplify(this.#source.image, this.#guns, scene.processing);
    this.#picture.putImageData(this.#guns, 0, 0);
    this.#scan(scene);
  }

  #scan({ raster, collapsed }: Scene): void {
    const { width, height } = SCREEN_PIXELS;
    const glass = this.#glass;
    /** Makes the canvas's units those of the picture, about one of its rows. */
    const aimAt = (row: number, stretch: number): void => {
      const left = placeOnScreen(raster, 0, row / height);
      const right = placeOnScreen(raster, 1, row / height);
      const [across, fall] = [right.x - left.x, ((right.y - left.y) * height) / width];
      glass.setTransform(across, fall, 0, stretch, left.x * width, left.y * height);
    };

    glass.save();
    if (collapsed) {
      // Every line lands on the same place, and their light adds up.
      glass.globalCompositeOperation = "lighter";
      aimAt(height / 2, 1);
      for (let row = 0; row < height; row += height / 8)
        glass.drawImage(this.#picture.canvas, 0, row, width, height / 8, 0, 0, width, COLLAPSED_PIXELS);
    } else {
      const end = Math.round(height * raster.shownRows.to);
      const dropAt = (row: number): number => height * placeOnScreen(raster, 0.5, row / height).y;
      for (let row = Math.round(height * raster.shownRows.from); row < end; row += STRIP_PIXELS) {
        const rows = Math.min(STRIP_PIXELS + OVERLAP_PIXELS, end - row);
        aimAt(row, (dropAt(row + STRIP_PIXELS) - dropAt(row)) / STRIP_PIXELS);
        glass.drawImage(this.#picture.canvas, 0, row, width, rows, 0, 0, width, rows);
      }
    }
    glass.restore();
  }
}
