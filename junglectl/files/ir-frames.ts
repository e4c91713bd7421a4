import { isObject } from "../../modules/support/json-reader.js";
import { wrongUse } from "../../modules/support/refusal.js";
import { quote } from "../../modules/support/text.js";
import { decodePieces } from "./encoding.js";
import { jsonItemsIn } from "./json-objects.js";

export const MAX_IR_FILE_BYTES = 32_000_000;

export interface IrFrame {
  readonly line: number;
  readonly timingsUs: number[];
}

function readTimings(json: unknown, line: number): number[] {
  const timings = isObject(json) ? json.timings_us : undefined;
  if (!Array.isArray(timings))
    throw wrongUse(`line ${line}: expected an object with a list named timings_us`);
  // Some recorders write spaces as negative numbers.
  const bad = timings.findIndex((us, index) => !Number.isFinite(us) || (us < 0 && index % 2 === 0));
  if (bad >= 0) {
    throw wrongUse(
      `line ${line}: timings_us[${bad}] is ${quote(timings[bad])}, not a length in microseconds`,
    );
  }
  return timings.map(Math.abs);
}

/** From the file's bytes, in pieces of any size. */
export function* irFramesIn(pieces: Iterable<Uint8Array>): Generator<IrFrame> {
  for (const { line, value } of jsonItemsIn(decodePieces(pieces)))
    yield { line, timingsUs: readTimings(value, line) };
}

export function parseIrFrames(bytes: Uint8Array): IrFrame[] {
  return [...irFramesIn([bytes])];
}
