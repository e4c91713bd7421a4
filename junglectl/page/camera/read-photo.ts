import { checkFileSize } from "../../files/size.js";
import { inspectPhoto, MAX_PHOTO_BYTES } from "../../photo/file-kind.js";

/** The measuring gains nothing from more. */
const LONGEST_SIDE_PIXELS = 2000;

/** Upright and shrunk, by the browser's own decoder. */
export async function readPhoto(file: Blob): Promise<ImageData> {
  checkFileSize(file.size, MAX_PHOTO_BYTES);
  inspectPhoto(new Uint8Array(await file.arrayBuffer()));
  const bitmap = await createImageBitmap(file).catch(() => {
    throw new Error("the photo is damaged; copy it from the phone again");
  });
  const scale = Math.min(1, LONGEST_SIDE_PIXELS / Math.max(bitmap.width, bitmap.height));
  const [width, height] = [bitmap.width, bitmap.height].map((side) => Math.max(1, Math.round(side * scale)));
  const context = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d")!;
  context.imageSmoothingQuality = "high";
  context.drawImage(bitmap, 0, 0, width, height);
  bitmap.close();
  return context.getImageData(0, 0, width, height);
}
