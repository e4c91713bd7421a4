/** The picture as it enters the signal processor: the source, then the inset, then the characters. */
import { GLYPH_HEIGHT, GLYPH_WIDTH, OSD_COLUMNS } from "../../../simulator/models/max7456.js";
import { paintPattern } from "../patterns/catalogue.js";
import { Painter } from "../patterns/painter.js";
import type { Characters, Feed, Video } from "./scene.js";

const INSET = { left: 0.62, top: 0.62, right: 0.9, bottom: 0.9 };
const INSET_FRAME_PIXELS = 4;
const FIELD_LINES = { 50: 288, 60: 240 };

export function createContext(size: { width: number; height: number }): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement("canvas"), size);
  return canvas.getContext("2d", { willReadFrequently: true })!;
}

function paintFeed(context: CanvasRenderingContext2D, feed: Feed | null): void {
  const painter = new Painter(context);
  paintPattern(context, !feed || feed.pattern === "cross" ? "Black" : feed.pattern);
  if (feed?.pattern === "Test card") painter.text("#101820", feed.caption, 0.5, 0.82, 0.04);
  if (feed?.pattern !== "cross") return;
  painter.line("#fff", 0, 0.5, 1, 0.5);
  painter.line("#fff", 0.5, 0, 0.5, 1);
}

function paintInset(context: CanvasRenderingContext2D, { feed, framed }: NonNullable<Video["inset"]>): void {
  const { width, height } = context.canvas;
  const { left, top, right, bottom } = INSET;
  const whole = createContext({ width, height });
  paintFeed(whole, feed);
  if (framed) new Painter(context).fill("#e8e8e8", left, top, right, bottom, INSET_FRAME_PIXELS);
  context.imageSmoothingQuality = "high";
  context.drawImage(
    whole.canvas,
    left * width,
    top * height,
    (right - left) * width,
    (bottom - top) * height,
  );
}

/** The generator's thirty columns span the active line, and a row of its pixels is a line of the field. */
function paintCharacters(context: CanvasRenderingContext2D, { fieldHz, offset, cells }: Characters): void {
  const size = { width: OSD_COLUMNS * GLYPH_WIDTH, height: FIELD_LINES[fieldHz] };
  const image = new ImageData(size.width, size.height);
  for (const { row, column, pixels } of cells()) {
    pixels.forEach((pixel, index) => {
      if (pixel === "transparent") return;
      const x = column * GLYPH_WIDTH + (index % GLYPH_WIDTH);
      const y = row * GLYPH_HEIGHT + Math.floor(index / GLYPH_WIDTH);
      const level = pixel === "white" ? 255 : 0;
      image.data.set([level, level, level, 255], 4 * (y * size.width + x));
    });
  }
  const layer = createContext(size);
  layer.putImageData(image, offset.right, offset.down);
  context.imageSmoothingQuality = "low";
  context.drawImage(layer.canvas, 0, 0, context.canvas.width, context.canvas.height);
}

export function paintVideo(context: CanvasRenderingContext2D, { feed, inset, characters }: Video): ImageData {
  paintFeed(context, feed);
  if (inset) paintInset(context, inset);
  if (characters) paintCharacters(context, characters);
  return context.getImageData(0, 0, context.canvas.width, context.canvas.height);
}
