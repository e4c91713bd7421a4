import { checkFileSize } from "../../files/size.js";

/** The browser starts reading a download only after the click has returned. */
const KEEP_DOWNLOAD_MS = 60_000;

/** Starts any error with the file's name, as the command line does. */
export async function withFile<Result>(file: File, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw new Error(`${file.name}: ${(error as Error).message}`, { cause: error });
  }
}

export function readFile<Result>(
  file: File,
  maxBytes: number,
  interpret: (bytes: Uint8Array) => Result,
): Promise<Result> {
  return withFile(file, async () => {
    checkFileSize(file.size, maxBytes);
    return interpret(new Uint8Array(await file.arrayBuffer()));
  });
}

export function download(name: string, contents: Blob | string): void {
  const href = URL.createObjectURL(new Blob([contents]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_DOWNLOAD_MS);
}

/** Has the browser ask before it leaves the page, for as long as the work lasts. */
export function holdingPage<Result>(work: Promise<Result>): Promise<Result> {
  const hold = (event: Event): void => event.preventDefault();
  addEventListener("beforeunload", hold);
  return work.finally(() => removeEventListener("beforeunload", hold));
}
