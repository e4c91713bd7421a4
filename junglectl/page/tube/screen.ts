import { paintPattern } from "../patterns/catalogue.js";
import { Painter } from "../patterns/painter.js";
import { pictureY, screenX, screenY } from "./raster.js";
import type { Scene, Video } from "./scene.js";
import { amplify } from "./video-amplifier.js";

export const FRAME_MS = 60;
export const SCREEN_PIXELS = { width: 768, height: 576 };
/** The raster is laid down in strips this high, each stretched by its own amount. */
const STRIP_PIXELS = 8;
const COLLAPSED_PIXELS = 3;
const INSET = { left: 0.64, top: 0.64, right: 0.9, bottom: 0.9 };

function createContext(): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement("canvas"), SCREEN_PIXELS);
  return canvas.getContext("2d", { willReadFrequently: true })!;
}

function paintVideo(context: CanvasRenderingContext2D, { pattern, inset }: Video): ImageData {
  const { width, height } = SCREEN_PIXELS;
  const painter = new Painter(context);
  paintPattern(context, pattern === null || pattern === "cross" ? "Black" : pattern);
  if (pattern === "cross") {
    painter.line("#fff", 0, 0.5, 1, 0.5);
    painter.line("#fff", 0.5, 0, 0.5, 1);
  }
  if (inset) {
    const { left, top, right, bottom } = INSET;
    const second = createContext();
    paintPattern(second, "Colour bars");
    if (inset === "framed") painter.fill("#e8e8e8", left, top, right, bottom, 4);
    context.drawImage(
      second.canvas,
      left * width,
      top * height,
      (right - left) * width,
      (bottom - top) * height,
    );
  }
  return context.getImageData(0, 0, width, height);
}

/** Paints scenes on a canvas, and repeats only the stages whose input has changed. */
export class Screen {
  readonly #glass: CanvasRenderingContext2D;
  readonly #picture = createContext();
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
