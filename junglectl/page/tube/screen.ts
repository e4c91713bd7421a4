import { Painter } from "../patterns/painter.js";
import { createContext, paintVideo } from "./composite.js";
import { pictureY, screenX, screenY } from "./raster.js";
import type { Scene } from "./scene.js";
import { amplify } from "./video-amplifier.js";

export const FRAME_MS = 60;
export const SCREEN_PIXELS = { width: 768, height: 576 };
/** The raster is laid down in strips this high, each stretched by its own amount. */
const STRIP_PIXELS = 8;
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

  #scan({ geometry, collapsed }: Scene): void {
    const { width, height } = SCREEN_PIXELS;
    const left = width * screenX(0, geometry);
    const rasterWidth = width * screenX(1, geometry) - left;
    const strip = (fromShare: number, toShare: number, top: number, rows: number): void =>
      this.#glass.drawImage(
        this.#picture.canvas,
        0,
        height * fromShare,
        width,
        height * (toShare - fromShare),
        left,
        top,
        rasterWidth,
        rows,
      );
    const rowOf = (share: number): number => Math.round(height * screenY(share, geometry));

    if (collapsed) {
      // Every line lands on the same place, and their light adds up.
      this.#glass.globalCompositeOperation = "lighter";
      for (let eighth = 0; eighth < 8; eighth++)
        strip(eighth / 8, (eighth + 1) / 8, rowOf(0.5), COLLAPSED_PIXELS);
      this.#glass.globalCompositeOperation = "source-over";
      return;
    }
    const bottom = Math.min(height, rowOf(1));
    for (let top = Math.max(0, rowOf(0)); top < bottom; top += STRIP_PIXELS) {
      const rows = Math.min(STRIP_PIXELS, bottom - top);
      strip(pictureY(top / height, geometry), pictureY((top + rows) / height, geometry), top, rows);
    }
  }
}
