import type { CaptureSource } from "../../capture/read-capture.js";

const CHUNK_BYTES = 1 << 18;

/** A file as a capture. Each slice is a fresh read, which lets the page draw between them. */
export function captureSource(
  file: File,
  onProgress: (pass: number, percent: number) => void = () => {},
): CaptureSource {
  let passes = 0;
  return {
    name: file.name,
    size: file.size,
    async *chunks() {
      const pass = ++passes;
      for (let start = 0; start < file.size; start += CHUNK_BYTES) {
        onProgress(pass, (100 * start) / file.size);
        yield new Uint8Array(await file.slice(start, start + CHUNK_BYTES).arrayBuffer());
      }
    },
  };
}
