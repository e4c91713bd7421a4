import { Inflate } from "fflate";
import { crc32 } from "../../modules/hardware/crc32.js";
import { quote } from "../../modules/support/text.js";
import { ByteCursor } from "./byte-cursor.js";
import type { CaptureSource } from "./source.js";
import { baseName, damagedZip, IN_ZIP64, readRecord, zipDirectory, type ZipEntry } from "./zip-directory.js";

/** Deflate expands about a thousand times at most, so this bounds what is held at once. */
const PIECE_BYTES = 4096;
const STORED = 0;
const DEFLATED = 8;
const HEADER = { signature: 0x04034b50, bytes: 30 };
const TRAILER_SIGNATURE = 0x08074b50;
const ENCRYPTED_FLAG = 1;
const TRAILER_FLAG = 8;

export interface ZipVisitor {
  readonly done: boolean;
  /** Returns where the entry's bytes go, or null to pass it by. */
  entry(name: string, size: number | undefined): ((bytes: Uint8Array) => void) | null;
}

/** What stands before an entry's data. A writer that streams puts the size and the CRC after it instead. */
interface EntryHeader {
  readonly dataOffset: number;
  readonly bytes: number;
  readonly crc: number | null;
}

async function readHeader(cursor: ByteCursor, entry: ZipEntry): Promise<EntryHeader> {
  const header = await readRecord(cursor, entry.offset, HEADER);
  const flags = header.getUint16(6, true);
  if (flags & ENCRYPTED_FLAG) throw damagedZip(`${quote(entry.path)} is locked with a password`);
  const bytes = header.getUint32(22, true);
  return {
    dataOffset: entry.offset + HEADER.bytes + header.getUint16(26, true) + header.getUint16(28, true),
    bytes: flags & TRAILER_FLAG || bytes === IN_ZIP64 ? entry.bytes : bytes,
    crc: flags & TRAILER_FLAG ? null : header.getUint32(14, true),
  };
}

async function trailingCrc(cursor: ByteCursor, offset: number): Promise<number> {
  const trailer = await readRecord(cursor, offset, { bytes: 8 });
  return trailer.getUint32(trailer.getUint32(0, true) === TRAILER_SIGNATURE ? 4 : 0, true);
}

function unpacker({ path, method }: ZipEntry): (packed: Uint8Array, final: boolean) => Uint8Array[] {
  if (method === STORED) return (packed) => [packed];
  if (method !== DEFLATED) throw damagedZip(`${quote(path)} is packed by method ${method}, not deflated`);
  const pieces: Uint8Array[] = [];
  const inflate = new Inflate((piece) => pieces.push(piece));
  return (packed, final) => {
    try {
      inflate.push(packed, final);
    } catch (error) {
      throw damagedZip(`${quote(path)} cannot be unpacked (${(error as Error).message})`);
    }
    return pieces.splice(0);
  };
}

/** An entry's bytes. They are known to be sound only once the last has been taken. */
export async function* unpack(
  cursor: ByteCursor,
  entry: ZipEntry,
  known?: EntryHeader,
): AsyncGenerator<Uint8Array> {
  const header = known ?? (await readHeader(cursor, entry));
  const push = unpacker(entry);
  const wrongSize = (): Error => damagedZip(`${quote(entry.path)} is not of its stated size`);
  const end = header.dataOffset + entry.packedBytes;
  let bytes = 0;
  let crc = 0;
  for (let at = header.dataOffset; at < end; at += PIECE_BYTES) {
    const length = Math.min(PIECE_BYTES, end - at);
    const packed = await cursor.read(at, length);
    if (packed.length < length) throw damagedZip(`${quote(entry.path)} has no end`);
    for (const piece of push(packed, at + length === end)) {
      if ((bytes += piece.length) > Math.min(header.bytes, entry.bytes)) throw wrongSize();
      crc = crc32(piece, crc);
      if (piece.length > 0) yield piece;
    }
  }
  if (bytes !== header.bytes || bytes !== entry.bytes) throw wrongSize();
  if (crc !== entry.crc || crc !== (header.crc ?? (await trailingCrc(cursor, end))))
    throw damagedZip(`${quote(entry.path)} does not match its CRC-32`);
}

/** Streams the entries in the order in which they are stored. Folders are dropped from their names. */
export async function walkZip(source: CaptureSource, visitor: ZipVisitor): Promise<void> {
  const cursor = new ByteCursor(source);
  try {
    for (const entry of await zipDirectory(source)) {
      const header = await readHeader(cursor, entry);
      const take = visitor.entry(baseName(entry), header.bytes);
      if (!take) continue;
      for await (const piece of unpack(cursor, entry, header)) {
        take(piece);
        if (visitor.done) return;
      }
    }
  } finally {
    await cursor.close();
  }
}
