import {
  accessSync,
  closeSync,
  constants,
  createReadStream,
  existsSync,
  fstatSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { Refusal, wrongUse } from "../../modules/support/refusal.js";
import type { CaptureSource } from "../capture/source.js";
import { checkFileSize } from "./size.js";

const PIECE_BYTES = 65_536;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the disk is read only",
  ENOSPC: "the disk is full",
};

/** Turns whatever went wrong with a file into one line that starts with its name. */
export function fileError(path: string, error: unknown): unknown {
  if (error instanceof Refusal) return new Refusal(`${path}: ${error.message}`, error.kind);
  const { code } = error as NodeJS.ErrnoException;
  return code ? wrongUse(`${path}: ${REASONS[code] ?? code}`) : error;
}

export function withFile<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw fileError(path, error);
  }
}

/** Fills the buffer, unless the file ends first. */
function readPiece(descriptor: number, buffer: Uint8Array): Uint8Array {
  let length = 0;
  for (let count = 1; count > 0 && length < buffer.length; length += count)
    count = readSync(descriptor, buffer, length, buffer.length - length, null);
  return buffer.subarray(0, length);
}

/** Reads no more than the limit allows, even from a pipe that has no size. */
export function* piecesOf(path: string, maxBytes: number): Generator<Uint8Array> {
  const descriptor = openSync(path, "r");
  try {
    const found = fstatSync(descriptor);
    if (found.isFile()) checkFileSize(found.size, maxBytes);
    let length = 0;
    for (let piece; (piece = readPiece(descriptor, new Uint8Array(PIECE_BYTES))).length > 0;) {
      checkFileSize((length += piece.length), maxBytes);
      yield piece;
    }
  } finally {
    closeSync(descriptor);
  }
}

export function readFile<Result>(
  path: string,
  maxBytes: number,
  interpret: (bytes: Uint8Array) => Result,
): Result {
  return withFile(path, () => interpret(new Uint8Array(Buffer.concat([...piecesOf(path, maxBytes)]))));
}

/** For a reader that streams the file, as often as it likes. */
export async function streamFile<Result>(
  path: string,
  read: (source: CaptureSource) => Promise<Result>,
): Promise<Result> {
  try {
    return await read({ name: path, size: statSync(path).size, chunks: () => createReadStream(path) });
  } catch (error) {
    throw fileError(path, error);
  }
}

/** Before the work, so that its result is not lost for want of a place. */
export function checkWritable(path: string): void {
  withFile(path, () => {
    if (path === "") throw wrongUse("a file name is empty");
    if (existsSync(path) && statSync(path).isDirectory()) throw wrongUse(REASONS.EISDIR);
    accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
  });
}

/** For a file that is read several times over, which a pipe would answer with a different piece each time. */
export function checkRereadable(path: string): void {
  withFile(path, () => {
    accessSync(path, constants.R_OK);
    const found = statSync(path);
    if (found.isDirectory()) throw wrongUse(REASONS.EISDIR);
    if (found.isFIFO() || found.isSocket()) throw wrongUse("it is a pipe; save it as a file first");
  });
}

export function hasContents(path: string): boolean {
  return existsSync(path) && statSync(path).isFile() && statSync(path).size > 0;
}

export function isSameFile(left: string, right: string): boolean {
  const identify = (path: string): string => (existsSync(path) ? realpathSync(path) : resolve(path));
  return identify(left) === identify(right);
}

/** The old file stays whole until the new one is. */
export function writeFile(path: string, data: Uint8Array | string): void {
  withFile(path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) return writeFileSync(path, data);
    const target = existing ? realpathSync(path) : path;
    const temporary = `${target}.${process.pid}.tmp`;
    try {
      writeFileSync(temporary, data, { mode: existing?.mode });
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}
