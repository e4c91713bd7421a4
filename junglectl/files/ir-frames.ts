import { isObject } from "../../modules/support/json-reader.js";
import { wrongUse } from "../../modules/support/refusal.js";
import { quote } from "../../modules/support/text.js";
import { decodeText, splitLines } from "./encoding.js";

export const MAX_IR_FILE_BYTES = 32_000_000;

export interface IrFrame {
  readonly line: number;
  readonly timingsUs: number[];
}

function readTimings(text: string, line: number): number[] {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw wrongUse(`line ${line}: not valid JSON; each line is one object, {"timings_us": [...]}`);
  }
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

/** One JSON object a line. Empty lines are passed over. */
export function parseIrFrames(bytes: Uint8Array): IrFrame[] {
  return splitLines(decodeText(bytes, "ignore")).flatMap((text, index) =>
    text.trim() === "" ? [] : [{ line: index + 1, timingsUs: readTimings(text.trim(), index + 1) }],
  );
}
