import { wrongUse } from "../../modules/support/refusal.js";
import { quote } from "../../modules/support/text.js";
import { decodeText } from "../files/encoding.js";

export interface SessionMetadata {
  /** The entry that holds the samples, or the stem of its numbered parts. */
  readonly captureFile: string;
  readonly bytesPerSample: number;
  readonly sampleRateHz: number | null;
  readonly probes: readonly { readonly bit: number; readonly name: string }[];
}

const MAX_BYTES_PER_SAMPLE = 1024;
const HZ_PER_PREFIX: Record<string, number> = { "": 1, k: 1e3, m: 1e6, g: 1e9 };

/** The settings of the first device, by their names in lower case. */
export function firstDevice(bytes: Uint8Array): Map<string, string> {
  const values = new Map<string, string>();
  for (const line of decodeText(bytes, "ignore").split(/[\r\n]+/)) {
    if (line.trimStart().startsWith("[") && values.has("capturefile")) break;
    const equals = line.indexOf("=");
    if (equals > 0) values.set(line.slice(0, equals).trim().toLowerCase(), line.slice(equals + 1).trim());
  }
  return values;
}

export function rateHz(text: string | undefined): number | null {
  if (text === undefined) return null;
  const match = /^(\d{1,12}(?:[.,]\d+)?) ?([kmg]?)(?:hz)?$/.exec(text.toLowerCase());
  if (!match) throw wrongUse(`the session's samplerate ${quote(text)} is not like "1 MHz"`);
  return Number(match[1].replace(",", ".")) * HZ_PER_PREFIX[match[2]] || null;
}

export function parseMetadata(bytes: Uint8Array): SessionMetadata {
  const values = firstDevice(bytes);
  const captureFile = values.get("capturefile");
  if (!captureFile) throw wrongUse("the session has no logic channels");
  const bytesPerSample = Number(values.get("unitsize"));
  if (!Number.isInteger(bytesPerSample) || bytesPerSample < 1 || bytesPerSample > MAX_BYTES_PER_SAMPLE)
    throw wrongUse(
      `the session's unitsize is ${quote(values.get("unitsize"))}, not 1 to ${MAX_BYTES_PER_SAMPLE}`,
    );
  const probes = [...values]
    .map(([key, name]) => ({ bit: Number(/^probe(\d+)$/.exec(key)?.[1]) - 1, name }))
    .filter(({ bit }) => bit >= 0 && bit < 8 * bytesPerSample);
  return { captureFile, bytesPerSample, sampleRateHz: rateHz(values.get("samplerate")), probes };
}
