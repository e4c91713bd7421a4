const MOST_PROGRESSIVE_LINES = 288;

/** Draws in shares of the whole picture, 0 to 1 each way, and keeps edges on whole pixels. */
export class Painter {
  readonly #context: CanvasRenderingContext2D;
  readonly #width: number;
  readonly #height: number;
  /** An interlaced frame needs a line in each field, or it flickers. */
  readonly #strokePixels: number;

  constructor(context: CanvasRenderingContext2D) {
    this.#context = context;
    this.#width = context.canvas.width;
    this.#height = context.canvas.height;
    this.#strokePixels = this.#height > MOST_PROGRESSIVE_LINES ? 2 : 1;
  }

  fill(colour: string, left = 0, top = 0, right = 1, bottom = 1, strokePixels = 0): void {
    const [x0, x1] = [left, right].map((share) => Math.round(share * this.#width)).sort((a, b) => a - b);
    const [y0, y1] = [top, bottom].map((share) => Math.round(share * this.#height)).sort((a, b) => a - b);
    // A line on the far edge would otherwise fall outside the picture.
    const start = (at: number, size: number): number =>
      Math.min(at - (strokePixels >> 1), size - Math.sign(strokePixels));
    this.#context.fillStyle = colour;
    this.#context.fillRect(
      start(x0, this.#width),
      start(y0, this.#height),
      x1 - x0 + strokePixels,
      y1 - y0 + strokePixels,
    );
  }

  /** Level or upright. */
  line(colour: string, x0: number, y0: number, x1: number, y1: number): void {
    this.fill(colour, x0, y0, x1, y1, this.#strokePixels);
  }

  frame(colour: string, inset: number): void {
    for (const at of [inset, 1 - inset]) {
      this.line(colour, inset, at, 1 - inset, at);
      this.line(colour, at, inset, at, 1 - inset);
    }
  }

  /** Equal bands, side by side. */
  bands(colours: readonly string[], left = 0, top = 0, right = 1, bottom = 1): void {
    const step = (right - left) / colours.length;
    colours.forEach((colour, index) =>
      this.fill(colour, left + index * step, top, left + (index + 1) * step, bottom),
    );
  }

  /** Round on a 4:3 screen, whatever the shape of the pixels. The radius is a share of the height. */
  circle(colour: string, radius: number, inside?: () => void): void {
    const context = this.#context;
    const path = new Path2D();
    path.ellipse(
      this.#width / 2,
      this.#height / 2,
      0.75 * radius * this.#width,
      radius * this.#height,
      0,
      0,
      2 * Math.PI,
    );
    context.save();
    context.clip(path);
    inside?.();
    context.restore();
    context.strokeStyle = colour;
    context.lineWidth = this.#strokePixels;
    context.stroke(path);
  }

  text(colour: string, text: string, x: number, y: number, size: number): void {
    const context = this.#context;
    context.save();
    context.translate(x * this.#width, y * this.#height);
    context.scale((0.75 * this.#width) / this.#height, 1);
    context.font = `bold ${size * this.#height}px Arial, sans-serif`;
    context.textAlign = "center";
    context.fillStyle = colour;
    // Figures and capitals stand about 0.72 of the size high.
    context.fillText(text, 0, 0.36 * size * this.#height);
    context.restore();
  }
}
