import { type AsyncFlateStreamHandler, Unzip, UnzipInflate, UnzipPassThrough } from "fflate";
import { type Refusal, wrongUse } from "../../modules/support/refusal.js";
import { quote } from "../../modules/support/text.js";
import { type CaptureSource, piecesOf } from "./source.js";

/** Deflate expands about a thousand times at most, so this bounds what is held at once. */
const PIECE_BYTES = 4096;
const STORED = 0;
const DEFLATED = 8;

export interface ZipVisitor {
  readonly done: boolean;
  /** Returns where the entry's bytes go, or null to pass it by. Some writers state no size. */
  entry(name: string, size: number | undefined): ((bytes: Uint8Array) => void) | null;
}

/** fflate holds on to an entry that is never started, so one that is not wanted goes to this decoder. */
function discarding(compression: number): typeof UnzipPassThrough {
  return class {
    static compression = compression;
    ondata!: AsyncFlateStreamHandler;
    push(): void {}
  };
}

function damaged(detail: string): Refusal {
  return wrongUse(`the session file is damaged or cut short: ${detail}`);
}

/** Streams the entries in the order in which they are stored. Folders are dropped from their names. */
export async function walkZip(source: CaptureSource, visitor: ZipVisitor): Promise<void> {
  let unfinished = 0;
  // Only what fflate throws means a damaged file, so the visitor's own errors are told apart.
  let visitorError: unknown;
  const unzip = new Unzip((file) => {
    const name = file.name.split(/[/\\]/).at(-1)!;
    const take = shielded(() => visitor.entry(name, file.originalSize));
    if (take && file.compression !== STORED && file.compression !== DEFLATED)
      throw new Error(`${quote(name)} is packed by method ${file.compression}, not deflated`);
    const decoder = file.compression === STORED ? UnzipPassThrough : UnzipInflate;
    unzip.register(take ? decoder : discarding(file.compression));
    let size = 0;
    if (take) unfinished++;
    file.ondata = (error, bytes, final) => {
      if (error) throw error;
      if (!take) return;
      size += bytes.length;
      const stated = file.originalSize ?? size;
      if (size > stated || (final && size < stated))
        throw new Error(`${quote(name)} is not of its stated size`);
      shielded(() => take(bytes));
      if (final) unfinished--;
    };
    file.start();
  });

  function shielded<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      visitorError = error;
      throw error;
    }
  }

  function push(bytes: Uint8Array, final: boolean): void {
    try {
      unzip.push(bytes, final);
    } catch (error) {
      throw visitorError ?? damaged((error as Error).message);
    }
  }

  for await (const piece of piecesOf(source, PIECE_BYTES)) {
    // fflate may keep a piece, and the source may reuse its buffer.
    push(new Uint8Array(piece), false);
    if (visitor.done) return;
  }
  push(new Uint8Array(0), true);
  if (unfinished > 0) throw damaged("an entry has no end");
}
