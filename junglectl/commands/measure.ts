import type { Command } from "commander";
import { wrongUse } from "../../modules/support/refusal.js";
import { checkWritable, fileError, hasContents, isSameFile, readFile, writeFile } from "../files/disk.js";
import { describeFigures } from "../photo/describe.js";
import { type Grid, mapFigures, parseGrid, type PictureFigures } from "../photo/figures.js";
import { MAX_PHOTO_BYTES } from "../photo/file-kind.js";
import type { Measurement } from "../photo/measure.js";
import { drawOverlay } from "../photo/overlay.js";
import type { Pixels } from "../photo/pixels.js";
import { confirm, type GlobalOptions, print } from "../session.js";
import { define } from "./define.js";

interface MeasureOptions extends GlobalOptions {
  readonly grid: Grid;
  readonly overlay?: string;
}

export async function measurePhotoFile(path: string, grid: Grid): Promise<Measurement & { pixels: Pixels }> {
  const bytes = readFile(path, MAX_PHOTO_BYTES, (bytes) => bytes);
  // Loaded here, so that the other commands start without the image libraries.
  const { decodePhoto } = await import("../photo/decode.js");
  const { measurePixels } = await import("../photo/measure.js");
  try {
    const pixels = await decodePhoto(bytes);
    return { ...measurePixels(pixels, grid), pixels };
  } catch (error) {
    throw fileError(path, error);
  }
}

async function checkOverlayPath(path: string, photoPath: string, options: GlobalOptions): Promise<void> {
  checkWritable(path);
  if (isSameFile(path, photoPath)) throw wrongUse("--overlay cannot be the photo itself");
  if (hasContents(path)) await confirm(options, `Overwrite ${path}?`);
}

function rounded(figures: PictureFigures): PictureFigures {
  return mapFigures((name) => Math.round(100 * figures[name]) / 100);
}

async function measure(path: string, _: unknown, command: Command): Promise<void> {
  const options = command.optsWithGlobals<MeasureOptions>();
  if (options.overlay !== undefined) await checkOverlayPath(options.overlay, path, options);
  const { figures, uncertainty, overlay, pixels } = await measurePhotoFile(path, options.grid);
  if (options.overlay !== undefined) {
    const { encode } = await import("fast-png");
    writeFile(options.overlay, encode(drawOverlay(pixels, overlay), { zlib: { level: 1 } }));
  }
  print(command, {
    json: { ...rounded(figures), uncertainty: rounded(uncertainty) },
    text: describeFigures(figures),
  });
}

export function addMeasureCommand(program: Command): void {
  define(
    program,
    "measure <photo>",
    "measure the picture's geometry in a JPEG or PNG photo of a grid on the tube; needs no set",
    "measure photo.jpg --grid 20x14",
    "measure photo.jpg --grid 16x12 --overlay found.png --json",
  )
    .requiredOption("--grid <cells>", "the pattern's cells across and down, such as 20x14", parseGrid)
    .option("--overlay <file.png>", "also write the photo with what was found drawn on it")
    .action(measure);
}
