/** The list at the end of a zip. fflate's streaming reader passes over it, and checks no CRC. */
import { type Refusal, wrongUse } from "../../modules/support/refusal.js";
import { ByteCursor } from "./byte-cursor.js";
import type { CaptureSource } from "./source.js";

export interface ZipEntry {
  readonly path: string;
  readonly method: number;
  readonly crc: number;
  readonly packedBytes: number;
  readonly bytes: number;
  /** Where its own header stands. */
  readonly offset: number;
}

/** A size or a place that stands in a Zip64 field instead. */
export const IN_ZIP64 = 0xffffffff;
const MAX_ENTRIES = 200000;
const MAX_PATH_BYTES = 128;
const END = { signature: 0x06054b50, bytes: 22, longestComment: 0xffff };
const ZIP64_LOCATOR = { signature: 0x07064b50, bytes: 20 };
const ZIP64_END = { signature: 0x06064b50, bytes: 56 };
const LISTED = { signature: 0x02014b50, bytes: 46 };

const directories = new WeakMap<CaptureSource, Promise<ZipEntry[]>>();

export function damagedZip(detail: string): Refusal {
  return wrongUse(`the session file is damaged or cut short: ${detail}`);
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export async function readRecord(
  cursor: ByteCursor,
  offset: number,
  { signature, bytes }: { signature?: number; bytes: number },
): Promise<DataView> {
  const view = viewOf(await cursor.read(offset, bytes));
  if (view.byteLength < bytes || (signature !== undefined && view.getUint32(0, true) !== signature))
    throw damagedZip(`byte ${offset} does not begin what the zip's directory says`);
  return view;
}

async function findDirectory(cursor: ByteCursor, size: number): Promise<[count: number, offset: number]> {
  const tailBytes = Math.min(size, ZIP64_LOCATOR.bytes + END.bytes + END.longestComment);
  const tail = viewOf(await cursor.read(size - tailBytes, tailBytes));
  let at = tail.byteLength - END.bytes;
  while (at >= 0 && tail.getUint32(at, true) !== END.signature) at--;
  if (at < 0) throw damagedZip("the zip has no directory at its end");
  const locator = at - ZIP64_LOCATOR.bytes;
  if (locator < 0 || tail.getUint32(locator, true) !== ZIP64_LOCATOR.signature)
    return [tail.getUint16(at + 10, true), tail.getUint32(at + 16, true)];
  const end = await readRecord(cursor, Number(tail.getBigUint64(locator + 8, true)), ZIP64_END);
  return [Number(end.getBigUint64(32, true)), Number(end.getBigUint64(48, true))];
}

/** Replaces those that did not fit their fields. */
function widened(numbers: readonly number[], extra: DataView): number[] {
  let at = 0;
  while (at + 4 <= extra.byteLength && extra.getUint16(at, true) !== 1)
    at += 4 + extra.getUint16(at + 2, true);
  at += 4;
  return numbers.map((number) =>
    number === IN_ZIP64 && at + 8 <= extra.byteLength
      ? Number(extra.getBigUint64((at += 8) - 8, true))
      : number,
  );
}

async function readDirectory(source: CaptureSource): Promise<ZipEntry[]> {
  const cursor = new ByteCursor(source);
  try {
    const [count, start] = await findDirectory(cursor, source.size);
    if (count > MAX_ENTRIES) throw wrongUse(`the session has more than ${MAX_ENTRIES} entries`);
    const decoder = new TextDecoder();
    const entries: ZipEntry[] = [];
    for (let at = start; entries.length < count;) {
      const record = await readRecord(cursor, at, LISTED);
      const [pathBytes, extraBytes, commentBytes] = [28, 30, 32].map((field) =>
        record.getUint16(field, true),
      );
      const path = await cursor.read(at + LISTED.bytes, pathBytes);
      const extra = viewOf(await cursor.read(at + LISTED.bytes + pathBytes, extraBytes));
      const narrow = [24, 20, 42].map((field) => record.getUint32(field, true));
      const [bytes, packedBytes, offset] = widened(narrow, extra);
      entries.push({
        // Only the last folder and the name matter.
        path: decoder.decode(path.subarray(-MAX_PATH_BYTES)).replaceAll("\\", "/"),
        method: record.getUint16(10, true),
        crc: record.getUint32(16, true),
        packedBytes,
        bytes,
        offset,
      });
      at += LISTED.bytes + pathBytes + extraBytes + commentBytes;
    }
    entries.sort((a, b) => a.offset - b.offset);
    const overlaps = ({ offset, packedBytes }: ZipEntry, index: number): boolean =>
      offset + packedBytes >= (entries[index + 1]?.offset ?? start);
    if (entries.some(overlaps)) throw damagedZip("the zip's entries overlap");
    return entries;
  } finally {
    await cursor.close();
  }
}

/** In the order in which they are stored. It is read once for all the passes over a source. */
export function zipDirectory(source: CaptureSource): Promise<ZipEntry[]> {
  if (!directories.has(source)) directories.set(source, readDirectory(source));
  return directories.get(source)!;
}

export function baseName({ path }: ZipEntry): string {
  return path.slice(path.lastIndexOf("/") + 1);
}
